package dev.gapzero.io;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.net.URL;
import org.junit.jupiter.api.Test;

class ReaderPackagesTest {
  private static final URL PRODUCT =
      ModelReader.class.getProtectionDomain().getCodeSource().getLocation();
  private static final JavaClasses IO =
      new ClassFileImporter()
          .withImportOption(file -> file.contains(PRODUCT.getPath()))
          .importPackages("dev.gapzero.io");

  @Test
  void parsersAndEvaluatorsDoNotKnowEachOther() {
    assertNoUse("..ampl.parse", "..ampl.eval");
    assertNoUse("..ampl.eval", "..ampl.parse");
  }

  private static void assertNoUse(String user, String used) {
    noClasses()
        .that()
        .resideInAPackage(user)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(used)
        .check(IO);
  }
}
