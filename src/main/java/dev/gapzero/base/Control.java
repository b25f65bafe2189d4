package dev.gapzero.base;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;

/**
 * An option or a command that a message may offer as a remedy, as in {@code "choose another " +
 * Control.BACKEND}. It prints in neutral words, unless the front end has installed its own names:
 * "choose another backend" in a Java program, and "choose another --backend" on the command line.
 *
 * <p>Like the default locale, the names hold for the whole process, and change only the wording of
 * messages. So a message must be put together when it is needed, and not in a constant.
 */
@Internal
public enum Control {
  ALL("a search for all solutions"),
  BACKEND("backend"),
  DEVICE("device"),
  MAX_EVALUATIONS("evaluation limit"),
  MERIT("merit function"),
  METHOD("method"),
  SEED("seed"),
  /** One of a method's own settings. */
  SETTING("the setting"),
  START("start"),
  TIME_LIMIT("time limit"),
  /** A value for a parameter, given when the model is read. */
  VALUE("an override"),

  COLUMNS("the choice of columns"),
  DECIMAL_MARK("the decimal mark"),
  ENCODING("encoding"),
  FIRST_ORDER("first-order mode"),
  LABEL("label"),
  SHEET("the sheet's name"),

  FORCE("overwrite mode"),
  JSON("the JSON form"),
  OUT("a table of results"),
  REPORT("a report"),
  RESUME("resume mode"),
  SUMMARY("a summary"),

  CHECK_MODEL("a check of the model"),
  LIST_AMPL_OPTIONS("the manual"),
  LIST_DEVICES("the table of devices"),
  LIST_METHODS("the table of methods"),
  RUN_SCRIPT("running it as a script");

  /** What the users of a front end type for each control. */
  public interface Vocabulary {
    String name(Control control);

    default String withValue(Control control, String value) {
      return name(control) + " " + value;
    }
  }

  private static final AtomicReference<Vocabulary> INSTALLED =
      new AtomicReference<>(Control::neutralName);

  private final String neutralName;

  Control(String neutralName) {
    this.neutralName = neutralName;
  }

  /** Makes all later messages use these names. */
  public static void install(Vocabulary vocabulary) {
    INSTALLED.set(vocabulary);
  }

  /** Runs a job with these names, and then puts the earlier ones back. */
  public static int using(Vocabulary vocabulary, IntSupplier job) {
    Vocabulary earlier = installed();
    install(vocabulary);
    try {
      return job.getAsInt();
    } finally {
      install(earlier);
    }
  }

  private static Vocabulary installed() {
    return Objects.requireNonNull(INSTALLED.get());
  }

  public String neutralName() {
    return neutralName;
  }

  /** This control set to a value, as in "backend auto". */
  public String with(String value) {
    return installed().withValue(this, value);
  }

  @Override
  public String toString() {
    return installed().name(this);
  }
}
