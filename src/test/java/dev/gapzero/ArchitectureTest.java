package dev.gapzero;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.gapzero.base.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each may use only those before it. A package belongs to the longest name that fits. */
  private static final List<String> LAYERS =
      List.of(
          "base.",
          "expr.",
          "linalg.",
          "kernel.",
          "model.",
          "merit.",
          "verify.",
          "batch.",
          "solve.",
          "method.",
          "sweep.",
          "",
          "io.",
          "bench.",
          "sweep.spark.",
          "cli.",
          "python.");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrl(Gapzero.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void aPackageUsesOnlyThoseBelowIt() {
    List<String> upwards =
        PRODUCT.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(use -> layer(use.getTargetClass()) > layer(use.getOriginClass()))
            .map(use -> use.getDescription())
            .toList();
    assertEquals(List.of(), upwards);
  }

  /** The exception is a graph's constants, which are built on intervals and exact fractions. */
  @Test
  void noPackagesDependOnEachOther() {
    slices()
        .matching("dev.gapzero.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            resideInAPackage("dev.gapzero.expr"), resideInAPackage("dev.gapzero.expr.."))
        .check(PRODUCT);
  }

  @Test
  void amplsParsersAndEvaluatorsDoNotKnowEachOther() {
    assertOnlyUsedBy("..ampl.parse", "..ampl.parse", "..ampl.script", "..ampl");
    assertOnlyUsedBy("..ampl.eval", "..ampl.eval", "..ampl.script", "..ampl");
  }

  @Test
  void noTwoTypesShareAName() {
    Map<String, List<String>> byName =
        PRODUCT.stream()
            .filter(type -> !type.isAnonymousClass() && !type.getName().endsWith("package-info"))
            .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));
    assertEquals(List.of(), byName.values().stream().filter(types -> types.size() > 1).toList());
  }

  @Test
  void optionalLibrariesStayBehindTheirFences() {
    assertOnlyUsedBy("org.jocl..", "dev.gapzero.kernel.opencl");
    assertOnlyUsedBy("jcuda..", "dev.gapzero.kernel.cuda");
    assertOnlyUsedBy("org.apache.spark..", "dev.gapzero.sweep.spark", "dev.gapzero.cli");
    assertOnlyUsedBy("picocli..", "dev.gapzero.cli");
  }

  @Test
  void aSolveSharesNoVariableWithAnother() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideOutsideOfPackage("dev.gapzero.kernel..") // libraries and the JIT are per process
        .should()
        .beFinal()
        .check(PRODUCT);
  }

  /** A released line of the list is never changed or removed. */
  @Test
  void thePublicApiIsTheListedOne() throws IOException {
    List<String> found =
        PRODUCT.stream()
            .filter(ArchitectureTest::isPublic)
            .flatMap(type -> Stream.concat(Stream.of(type.getName()), members(type)))
            .map(line -> line.replace("dev.gapzero.", "").replaceAll("java\\.[a-z.]+\\.", ""))
            .sorted()
            .toList();
    assertEquals(
        Files.readString(Path.of("src/test/resources/public-api.txt")).strip(),
        String.join("\n", found));
  }

  @Test
  void thePublicApiMentionsNothingInternal() {
    List<String> leaks =
        PRODUCT.stream()
            .filter(ArchitectureTest::isPublic)
            .flatMap(ArchitectureTest::codeUnits)
            .filter(
                unit ->
                    unit.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> layer(type) >= 0 && !isPublic(type)))
            .map(JavaCodeUnit::getFullName)
            .toList();
    assertEquals(List.of(), leaks);
  }

  private static void assertOnlyUsedBy(String library, String... packages) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }

  private static int layer(JavaClass type) {
    String name = type.getBaseComponentType().getName();
    int found = -1;
    for (int k = 0; k < LAYERS.size(); k++) {
      if (name.startsWith("dev.gapzero." + LAYERS.get(k))
          && (found < 0 || LAYERS.get(k).length() > LAYERS.get(found).length())) {
        found = k;
      }
    }
    return found;
  }

  private static boolean isPublic(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && !type.getPackage().isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(ArchitectureTest::isPublic).orElse(true);
  }

  private static Stream<JavaCodeUnit> codeUnits(JavaClass type) {
    return type.getCodeUnits().stream()
        .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC))
        .filter(unit -> !unit.getModifiers().contains(JavaModifier.SYNTHETIC))
        .filter(unit -> !unit.isAnnotatedWith(Internal.class))
        .filter(unit -> !Set.of("equals", "hashCode", "toString").contains(unit.getName()));
  }

  private static Stream<String> members(JavaClass type) {
    return Stream.concat(
        codeUnits(type).map(unit -> unit.getFullName() + ": " + unit.getReturnType().getName()),
        type.getFields().stream()
            .filter(field -> field.getModifiers().contains(JavaModifier.PUBLIC))
            .map(field -> field.getFullName()));
  }
}
