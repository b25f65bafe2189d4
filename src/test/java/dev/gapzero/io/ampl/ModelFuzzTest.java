package dev.gapzero.io.ampl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.io.ampl.eval.Overrides;
import dev.gapzero.io.format.Limits;
import dev.gapzero.model.Model;
import dev.gapzero.support.Mutations;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Whatever the text, the reader gives a model or an {@link InputException} with a place. */
class ModelFuzzTest {
  private static final Limits SMALL = new Limits(200, 2000, 2000, 100_000, 1_000_000);

  static final List<String> MODEL =
      words(
          """
          set A ordered ; set L within { A , A } ; set N { i in A } := { ( i , j ) in L } ;
          set R circular := 1 .. 3 ; set D dimen 2 default { } ; param k >= 0 default 1 ;
          param c { A , R } default 0 ; param w { L } > 0 ; param s { A } symbolic default 'a' ;
          param f { r in 0 .. 3 } := if r < 1 then k else f [ r - 1 ] * 2 ;
          check { i in A } : card ( N [ i ] union setof { r in R } r ) <= 9 ;
          var x { A } >= 0 := k ; var y { R } ; var t = sum { i in A } x [ i ] ^ 2 ;
          s.t. one { i in A } : x [ i ] >= 0 complements t + sum { j in N [ i ] } w [ i , j ] >=
            max ( c [ i , 1 ] , ord ( i ) , length ( s [ i ] & 'b' ) ) ;
          two { r in R : exists { i in A } i != first ( A ) } : - 1 <= y [ r ] <= f [ r ]
            complements y [ next ( r ) ] + << 0 ; 1 , 2 >> y [ r ] / round ( k , 1 ) ;
          """);
  static final List<String> DATA =
      words(
          """
          data ; set A := a b ; set L := ( a , * ) a b ( b , a ) ; set D : 1 2 := 1 + - ;
          param c ( tr ) : a b := 1 2 . 3 4 5 ; param : w := a a 1 [ * , b ] a 2 [ b , a ] 3 ;
          param s := a u ; var x := a 2 ;
          for { r in R } { if r > 2 then break ; else let y [ r ] := x [ 'a' ] ; }
          repeat { let k := 2 ; } until 1 ; let D := R cross R ; fix y [ 1 ] ; drop two [ 1 ] ;
          solve ; display x ;
          """);
  static final List<String> EXTRAS =
      words(
          """
          0 -1 1e9 1e308 0.5 Infinity Reals by in diff inter cross .. mod div less log trial ( ) { }
          'q' " /* # $ . * : ; , = map on over minimize equilibrium member prevw substr last not
          default ordered integer let objective unfix interval Uniform .lb .val (1,2) {} é
          """);

  private static List<String> words(String text) {
    return List.of(text.strip().split("\\s+"));
  }

  private static Model read(List<String> model, List<String> data, boolean keep) {
    Overrides overrides = new Overrides(List.of(), keep ? List.of("k") : List.of());
    return new AmplReader(overrides, SMALL)
        .parse(String.join(" ", model) + "\n" + String.join(" ", data));
  }

  static void survive(List<String> model, List<String> data, boolean keep) {
    try {
      read(model, data, keep).formulation();
    } catch (InputException refusal) {
      assertTrue(keep || refusal.getMessage().startsWith("<text>"), refusal.getMessage());
    }
  }

  @Example
  void theUndamagedTextIsAModel() {
    assertEquals(4, read(MODEL, DATA, true).formulation().problem().size());
  }

  @Property(tries = 600, seed = "1", shrinking = ShrinkingMode.OFF)
  void damagedModels(@ForAll long seed, @ForAll boolean keep) {
    survive(Mutations.of(MODEL, EXTRAS, seed), DATA, keep);
  }

  @Property(tries = 600, seed = "2", shrinking = ShrinkingMode.OFF)
  void damagedDataAndCommands(@ForAll long seed, @ForAll boolean keep) {
    survive(MODEL, Mutations.of(DATA, EXTRAS, seed), keep);
  }

  @Property(tries = 300, seed = "3")
  void anyCharacters(@ForAll String text) {
    survive(List.of(text), List.of(), false);
    survive(MODEL, List.of("data;", text), false);
  }
}
