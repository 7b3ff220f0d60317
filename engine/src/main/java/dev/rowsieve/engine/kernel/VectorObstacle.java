package dev.rowsieve.engine.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/// Finds what keeps this JVM from running the Vector API at speed. Emulated, it is far slower than
/// scalar code.
final class VectorObstacle {
  private VectorObstacle() {}

  /// The obstacle and its remedy, or null if there is none.
  static @Nullable String find() {
    if ("scalar".equals(System.getProperty("rowsieve.kernels"))) {
      return "-Drowsieve.kernels=scalar is set; leave it out";
    }
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return "the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector";
    }
    if (ModuleLayer.boot().findModule("jdk.management").isPresent()) {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      if (vm != null && lacksOptimizingCompiler(vm)) {
        return "Java's optimizing compiler is off; leave out -Xint and -XX:TieredStopAtLevel";
      }
      if (vm != null && option(vm, "UseFMA").equals("false")) {
        return "fused multiply-add is missing or turned off; use a processor that has it";
      }
    }
    return VectorHardware.bits() < 128
        ? "there are no vectors of 128 bits; use a processor that has them"
        : null;
  }

  private static boolean lacksOptimizingCompiler(HotSpotDiagnosticMXBean vm) {
    return option(vm, "UseCompiler").equals("false")
        || option(vm, "CompilationMode").equals("quick-only")
        || (option(vm, "TieredCompilation").equals("true")
            && !option(vm, "TieredStopAtLevel").equals("4"));
  }

  private static String option(HotSpotDiagnosticMXBean vm, String name) {
    try {
      return vm.getVMOption(name).getValue();
    } catch (IllegalArgumentException unknownToThisJvm) {
      return "";
    }
  }
}
