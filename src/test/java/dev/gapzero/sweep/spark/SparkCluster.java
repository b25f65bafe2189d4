package dev.gapzero.sweep.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.apache.spark.launcher.JavaModuleOptions;
import org.apache.spark.sql.SparkSession;

/**
 * A real master and one worker on loopback, from Spark's Maven jars. It knows nothing of gapzero.
 */
public final class SparkCluster implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final List<String> QUICK_START =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote");
  private static final Pattern MASTER =
      Pattern.compile("Starting Spark master at (spark://127\\.0\\.0\\.1:\\d+)\\s");

  private final Path home;
  private final Path application;
  private final List<String> libraries = new ArrayList<>();
  private final List<Process> processes = new ArrayList<>();
  private String url = "";
  private Process worker;

  /** Spark's jars go to its home, and gapzero's classes into a jar that each job must ship. */
  public SparkCluster(Path home) throws IOException {
    this.home = home;
    application = home.resolve("gapzero.jar");
    Path jars = Files.createDirectories(home.resolve("jars"));
    Files.createFile(home.resolve("RELEASE"));
    List<String> packing =
        new ArrayList<>(List.of("--create", "--no-compress", "--file", application.toString()));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path path = Path.of(entry).toAbsolutePath();
      if (entry.matches(".*(ejml|picocli|fastcsv)[^/]*\\.jar")) {
        libraries.add(path.toString());
      } else if (entry.endsWith(".jar") && !Files.exists(jars.resolve(path.getFileName()))) {
        Files.createSymbolicLink(jars.resolve(path.getFileName()), path);
      } else if (Files.isDirectory(path.resolve("dev")) && !path.endsWith("test-classes")) {
        packing.addAll(List.of("-C", path.toString(), "dev"));
      }
    }
    assertEquals(
        0,
        ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(System.out, System.err, packing.toArray(String[]::new)));
  }

  /** Kryo needs packages of the JDK that spark-submit opens, and that Maven opens for the tests. */
  static boolean mayUseKryo() {
    return Object.class.getModule().isOpen("java.nio", SparkCluster.class.getModule());
  }

  /**
   * Two threads of this process, in place of a cluster. They use Kryo, and the cluster does not.
   */
  public static SparkSession localSession(Path folder) {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.driver.host", LOOPBACK)
        .config("spark.driver.bindAddress", LOOPBACK)
        .config(
            "spark.serializer",
            "org.apache.spark.serializer." + (mayUseKryo() ? "Kryo" : "Java") + "Serializer")
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.ui.enabled", false)
        .config("spark.log.level", "ERROR")
        .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
        .getOrCreate();
  }

  public void start() throws Exception {
    Process master =
        launch(
            "master",
            "org.apache.spark.deploy.master.Master",
            "--host",
            LOOPBACK,
            "--port",
            "0",
            "--webui-port",
            "0");
    await("master", master, () -> MASTER.matcher(log("master")).find());
    Matcher address = MASTER.matcher(log("master"));
    url = address.find() ? address.group(1) : "";
    worker =
        launch(
            "worker",
            "org.apache.spark.deploy.worker.Worker",
            "--host",
            LOOPBACK,
            "--webui-port",
            "0",
            "--cores",
            "1",
            "--memory",
            "1g",
            "--work-dir",
            home.resolve("work").toString(),
            url);
  }

  /** Runs the class that {@code spark-submit} runs. */
  public Process submit(String name, List<String> arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                url,
                "--class",
                "dev.gapzero.cli.SparkMain",
                "--jars",
                String.join(",", libraries),
                "--conf",
                "spark.executor.extraJavaOptions=" + String.join(" ", QUICK_START),
                application.toString()));
    command.addAll(arguments);
    return launch(name, command.toArray(String[]::new));
  }

  /** Kills the worker's own child, as a machine that ran out of memory would. */
  public void killExecutor() {
    List<ProcessHandle> executors = worker.children().toList();
    assertEquals(1, executors.size());
    executors.get(0).destroyForcibly();
  }

  public String log(String name) throws IOException {
    return Files.readString(home.resolve(name + ".log"));
  }

  public void await(String name, Process process, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(4);
    for (boolean alive = true;
        !condition.call();
        alive = !process.waitFor(10, TimeUnit.MILLISECONDS)) {
      assertTrue(alive && System.nanoTime() < deadline, log(name));
    }
  }

  private Process launch(String name, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx1g"));
    command.addAll(QUICK_START);
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
    command.addAll(
        List.of(
            "-Dspark.driver.host=" + LOOPBACK,
            "-Dspark.driver.bindAddress=" + LOOPBACK,
            "-Dspark.ui.enabled=false",
            "-Dspark.master.rest.enabled=false",
            "-Dspark.local.dir=" + home,
            "-Dspark.sql.warehouse.dir=" + home.resolve("warehouse"),
            "-cp",
            home.resolve("jars") + File.separator + "*"));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.redirectOutput(home.resolve(name + ".log").toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME", home.toString(),
                "SPARK_SCALA_VERSION", "2.13",
                "SPARK_LOCAL_IP", LOOPBACK,
                "SPARK_LOCAL_HOSTNAME", LOOPBACK,
                "SPARK_PUBLIC_DNS", LOOPBACK));
    processes.add(builder.start());
    return processes.get(processes.size() - 1);
  }

  @Override
  public void close() throws IOException {
    for (Process process : processes) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      children.forEach(ProcessHandle::destroyForcibly);
    }
    try (DirectoryStream<Path> links = Files.newDirectoryStream(home.resolve("jars"))) {
      for (Path link : links) {
        Files.delete(link); // JUnit would warn of each
      }
    }
  }
}
