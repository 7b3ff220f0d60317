package dev.rowsieve.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPaths("../engine/target/classes", "../formats/target/classes", "target/classes");

  @Test
  void importsPointFromTheCommandToTheEngine() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("cli")
        .definedBy("dev.rowsieve.cli..")
        .layer("formats")
        .definedBy("dev.rowsieve.formats..")
        .layer("engine")
        .definedBy("dev.rowsieve.engine..")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("formats")
        .mayOnlyBeAccessedByLayers("cli")
        .check(PRODUCT);
  }

  @Test
  void thePackagesWithinAModuleFormNoCycle() {
    slices().matching("dev.rowsieve.(*).(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyKernelsSeeLanes() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.rowsieve.engine.kernel")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(PRODUCT);
  }

  @Test
  void nothingReachesForTheNetwork() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.net..", "javax.net..")
        .check(PRODUCT);
  }
}
