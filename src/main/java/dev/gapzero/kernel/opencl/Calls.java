package dev.gapzero.kernel.opencl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.Control;
import dev.gapzero.base.MachineException;
import java.util.function.Function;
import org.jocl.CL;
import org.jocl.Pointer;

/**
 * OpenCL's calling conventions. JOCL's own switch for exceptions is global, so it is left alone.
 */
final class Calls {
  /** One of the clGet…Info functions, with its object and question bound. */
  interface Query {
    int ask(long bytes, Pointer answer, long[] bytesNeeded);
  }

  private Calls() {}

  /**
   * @param doing what the call was for: "create a buffer"
   */
  static void check(int status, String doing) {
    if (status != CL.CL_SUCCESS) {
      throw new MachineException(
          "OpenCL could not "
              + doing
              + " ("
              + CL.stringFor_errorCode(status)
              + "); free the device or update its driver, or choose another "
              + Control.DEVICE
              + " or "
              + Control.BACKEND);
    }
  }

  /** The result of a call that reports its status through its last argument. */
  static <T> T create(String doing, Function<int[], T> call) {
    int[] status = new int[1];
    T created = call.apply(status);
    check(status[0], doing);
    return created;
  }

  static String text(Query query) {
    long[] needed = new long[1];
    check(query.ask(0, new Pointer(), needed), "answer a query");
    byte[] bytes = new byte[(int) needed[0] + 1];
    check(query.ask(bytes.length, Pointer.to(bytes), needed), "answer a query");
    return new String(bytes, UTF_8).trim(); // Unlike strip, trim removes the closing zeros.
  }

  /** An answer of 32 or 64 bits, on the little-endian machines that JOCL runs on; 0 if refused. */
  static long number(Query query) {
    long[] answer = new long[1];
    return query.ask(Long.BYTES, Pointer.to(answer), new long[1]) == CL.CL_SUCCESS ? answer[0] : 0;
  }
}
