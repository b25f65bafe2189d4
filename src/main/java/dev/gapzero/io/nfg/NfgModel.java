package dev.gapzero.io.nfg;

import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Sum;
import dev.gapzero.io.text.Labels;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Model;
import dev.gapzero.model.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/**
 * A game as a model whose solutions are its Nash equilibria: a variational inequality on the
 * players' simplices, whose map is minus the expected payoff of each strategy.
 */
public final class NfgModel {
  private final StrategicGame game;
  private final Place place;
  private final Declarations declarations = new Declarations();
  private final Graph graph = declarations.graph();
  private final List<List<Expr>> probabilities = new ArrayList<>();

  /** By how many profiles the table moves on with each player's strategy. */
  private final int[] strides;

  private NfgModel(StrategicGame game, Place place) {
    this.game = game;
    this.place = place;
    strides = new int[game.players().size()];
    for (int player = 0, stride = 1; player < strides.length; player++) {
      strides[player] = stride;
      stride *= game.strategies().get(player).size();
    }
  }

  /** Reads a file's text. The file's name is for messages. */
  public static Model parse(String file, String text) {
    return new NfgModel(StrategicGame.parse(file, text), Place.of(file)).declare();
  }

  private Model declare() {
    List<String> players = subscripts(game.players());
    List<List<String>> entries = new ArrayList<>();
    for (int player = 0; player < strides.length; player++) {
      List<String> own = new ArrayList<>();
      for (String strategy : subscripts(game.strategies().get(player))) {
        own.add("[" + players.get(player) + "," + strategy + "]");
      }
      entries.add(own);
      addProbabilities(own);
    }
    for (int player = 0; player < strides.length; player++) {
      addConditions(player, "[" + players.get(player) + "]", entries.get(player));
    }
    return new Model(declarations);
  }

  private void addProbabilities(List<String> entries) {
    Expr even = graph.constant(1.0 / entries.size());
    Expr infinity = graph.constant(Double.POSITIVE_INFINITY);
    List<Expr> own = new ArrayList<>();
    for (String entry : entries) {
      own.add(
          declarations.add(
              new Declarations.Variable("p" + entry, place, graph.constant(0), infinity, even)));
    }
    probabilities.add(own);
  }

  private void addConditions(int player, String subscript, List<String> entries) {
    List<Expr> own = probabilities.get(player);
    Sum payoff = graph.sum();
    for (int strategy = 0; strategy < own.size(); strategy++) {
      Expr expected = expectedPayoff(player, strategy);
      declarations.add(
          new Statement.Component(
              "reply" + entries.get(strategy), place, own.get(strategy), expected.negate()));
      payoff.add(own.get(strategy).times(expected));
    }
    Expr one = graph.constant(1);
    declarations.add(new Statement.RangeRow("mix" + subscript, place, one, Expr.sum(own), one));
    declarations.add(
        new Declarations.Definition(
            "payoff" + subscript, payoff.build(), Declarations.Role.OBJECTIVE));
  }

  /** All of a player's strategies share the products of the others' probabilities. */
  private Expr expectedPayoff(int player, int strategy) {
    Sum sum = graph.sum();
    addTerms(sum, player, 0, strategy * strides[player], graph.constant(1));
    return sum.build();
  }

  /** Adds the profiles that go on from one whose players before {@code next} have chosen. */
  private void addTerms(Sum sum, int player, int next, int profile, Expr chance) {
    if (next == strides.length) {
      sum.add(game.payoffs().get(profile)[player], chance);
    } else if (next == player) {
      addTerms(sum, player, next + 1, profile, chance);
    } else {
      List<Expr> mix = probabilities.get(next);
      for (int strategy = 0; strategy < mix.size(); strategy++) {
        addTerms(
            sum,
            player,
            next + 1,
            profile + strategy * strides[next],
            chance.times(mix.get(strategy)));
      }
    }
  }

  /** The labels as subscripts. A number stands for an empty one, and for all if two are alike. */
  private static List<String> subscripts(List<String> labels) {
    List<String> named = new ArrayList<>();
    List<String> numbered = new ArrayList<>();
    for (String label : labels) {
      numbered.add(Integer.toString(numbered.size() + 1));
      named.add(label.isBlank() ? Integer.toString(numbered.size()) : quoted(label.strip()));
    }
    return new HashSet<>(named).size() == named.size() ? named : numbered;
  }

  /** Quotes a label only where it could be mistaken for several subscripts. */
  private static String quoted(String label) {
    String text = Labels.printable(label, ' ');
    return Labels.hasPunctuation(text) ? Labels.quoted(text) : text;
  }
}
