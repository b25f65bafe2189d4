package dev.gapzero.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Batch;
import dev.gapzero.support.Shell;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class KernelChecksTest {
  @Test
  void thePageListsEveryKindOfKernel() {
    Shell.Ending ending = Shell.run(Shell.gapzero("devices", "--test", "--backend", "java"));
    assertEquals(0, ending.code(), ending.out() + ending.err());
    for (KernelChecks.KernelCheck check : KernelChecks.all()) {
      assertTrue(ending.out().matches("(?s).*passed +" + check.name() + ".*"), ending.out());
    }
  }

  @Test
  void everyCheckNoticesADeviceThatRoundsToSinglePrecision() {
    try (Backend java = Backends.open(new BackendChoice("java", -1, 1, note -> {}))) {
      Backend rough = new Rounding(java).as(Backend.class);
      for (KernelChecks.KernelCheck check : KernelChecks.all()) {
        assertThrows(MachineException.class, () -> check.run().apply(rough), check.name());
      }
    }
  }

  /** Passes each call on, and rounds the batch that a call gives results in. */
  private record Rounding(Object real) implements InvocationHandler {
    <T> T as(Class<T> type) {
      return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this));
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] given) throws Exception {
      Object[] arguments = given == null ? new Object[0] : given;
      for (int k = 0; k < arguments.length; k++) {
        if (Proxy.isProxyClass(arguments[k].getClass())) {
          arguments[k] = ((Rounding) Proxy.getInvocationHandler(arguments[k])).real;
        }
      }
      Object result = method.invoke(real, arguments);
      int target = method.getName().equals("iterate") ? 0 : arguments.length - 1;
      if (target >= 0 && arguments[target] instanceof Batch batch) {
        Arrays.setAll(batch.data(), k -> (float) batch.data()[k]);
      }
      Class<?> type = method.getReturnType();
      return type.isInterface() ? new Rounding(result).as(type) : result;
    }
  }
}
