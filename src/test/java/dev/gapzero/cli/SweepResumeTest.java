package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.support.Needs;
import dev.gapzero.support.Shell;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepResumeTest {
  private static final String MODEL = "benchmarks/models/cournot.mod";
  private static final String GRID = "demand=2500:7500:60000";

  @TempDir static Path folder;
  private static Path unbroken;

  @BeforeAll
  static void runUnbroken() {
    unbroken = folder.resolve("unbroken.csv");
    assertEquals(0, run(command(unbroken, "--threads", "3")).code());
  }

  private static String[] command(Path out, String... more) {
    List<String> args =
        new ArrayList<>(
            List.of("sweep", MODEL, "--grid", GRID, "--columns", "q[1]", "--out", out.toString()));
    args.addAll(List.of(more));
    return args.toArray(String[]::new);
  }

  private static Shell.Ending run(String... args) {
    return Cli.run((Object[]) args);
  }

  private static String resume(Path out) throws IOException {
    Shell.Ending ending = run(command(out, "--resume", "--threads", "2"));
    assertEquals(0, ending.code(), ending.err());
    assertEquals(-1, Files.mismatch(unbroken, out));
    return ending.err();
  }

  private static Path checkpoint(Path out) {
    return Path.of(out + ".checkpoint");
  }

  private static Path copyOfUnbroken(String name) throws IOException {
    Path copy = Files.copy(unbroken, folder.resolve(name));
    Files.copy(checkpoint(unbroken), checkpoint(copy));
    return copy;
  }

  @Test
  @Tag("slow")
  void aKilledSweepResumesToTheSameBytes() throws IOException, InterruptedException {
    Path out = folder.resolve("killed.csv");
    Process sweep =
        Shell.gapzero(command(out, "--threads", "1"))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      int headAndTwoMarks = 7;
      while (sweep.isAlive()
          && !(Files.exists(checkpoint(out))
              && Files.readAllLines(checkpoint(out)).size() >= headAndTwoMarks)) {
        Thread.sleep(1);
      }
    } finally {
      sweep.destroyForcibly().waitFor();
    }
    assertTrue(Files.size(out) < Files.size(unbroken), "it finished before it was killed");
    assertTrue(resume(out).contains("resumed after row"));
  }

  @Test
  @Tag("slow")
  void aFullDiskLosesNothing() throws IOException {
    Path out = folder.resolve("full.csv");
    List<String> limited =
        new ArrayList<>(
            List.of(Needs.program("sh").toString(), "-c", "ulimit -f 2000; exec \"$@\"", "sh"));
    limited.addAll(Shell.gapzero(command(out)).command());
    Shell.Ending ending = Shell.run(new ProcessBuilder(limited));
    assertEquals(3, ending.code(), ending.err());
    assertTrue(ending.err().contains("--resume"), ending.err());
    assertTrue(resume(out).contains("resumed after row"));
  }

  @Test
  void whatAPowerCutSpoiltIsSolvedAgain() throws IOException {
    Path out = copyOfUnbroken("spoilt.csv");
    try (RandomAccessFile file = new RandomAccessFile(out.toFile(), "rw")) {
      file.seek(file.length() - 5000);
      file.write(new byte[100]);
    }
    Files.writeString(checkpoint(out), Files.readString(checkpoint(out)) + "mark 12");
    assertTrue(resume(out).contains("cut short or changed"));
    assertTrue(resume(out).contains("resumed after row 60000"));
  }

  @Test
  void anotherSweepIsRefusedAndTheOutputKept() throws IOException {
    Path out = copyOfUnbroken("other.csv");
    assertRefused("the model", command(out, "--resume", "--set", "cost[3]=9"));
    assertRefused("the model", command(out, "--resume", "--start", "q=2"));
    assertRefused("the scenarios", command(out, "--resume", "--grid", "gamma=1:2:2"));
    assertRefused("the options", command(out, "--resume", "--cold"));
    assertEquals(-1, Files.mismatch(unbroken, out));
    Files.writeString(
        checkpoint(out), Files.readString(checkpoint(out)).replace("checkpoint 1", "checkpoint 2"));
    assertRefused("a later gapzero", command(out, "--resume"));
  }

  @Test
  void aChangedTableIsRefused() throws IOException {
    Path table = Files.writeString(folder.resolve("t.csv"), "demand\n1000\n2000\n");
    String[] command = {
      "sweep",
      MODEL,
      "--table",
      table.toString(),
      "--out",
      folder.resolve("t.out").toString(),
      "--resume"
    };
    assertEquals(0, run(command).code());
    Files.writeString(table, "demand\n1000\n2001\n");
    assertRefused("the scenarios", command);
  }

  private static void assertRefused(String words, String... command) {
    Shell.Ending ending = run(command);
    assertEquals(2, ending.code(), ending.err());
    assertTrue(ending.err().contains(words), ending.err());
  }
}
