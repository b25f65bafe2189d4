package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.Control;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gathers what the user should be told of a reading, in few sentences. */
public final class Notes {
  /** Commands of one kind, and where the first of them stands. */
  private static final class Skipped {
    private final Set<String> words = new LinkedHashSet<>();
    private Place first = Place.NOWHERE;

    void add(Place place, String word) {
      first = words.isEmpty() ? place : first;
      words.add(word);
    }
  }

  private final Skipped harmless = new Skipped();
  private final Skipped changes = new Skipped();
  private final Set<String> others = new LinkedHashSet<>();

  public void add(Place place, String note) {
    others.add(place.says(note));
  }

  public void passOver(Token keyword) {
    harmless.add(keyword.place(), keyword.text());
  }

  public void passOverChange(Token keyword) {
    passOverChange(keyword.place(), keyword.text());
  }

  public void passOverChange(Place place, String what) {
    changes.add(place, what);
  }

  public void passOverRest(Place place) {
    add(place, "the rest of the file sets up another solve, and is passed over");
  }

  /** The notes since the last call. */
  public List<String> take() {
    List<String> notes = all();
    harmless.words.clear();
    changes.words.clear();
    others.clear();
    return notes;
  }

  List<String> all() {
    List<String> notes = new ArrayList<>();
    if (!harmless.words.isEmpty()) {
      notes.add(
          harmless.first.says(
              "script commands are passed over: " + String.join(", ", harmless.words)));
    }
    if (!changes.words.isEmpty()) {
      notes.add(
          changes.first.says(
              "the model is taken as it stands before the script first solves it ("
                  + Control.RUN_SCRIPT
                  + " carries out all of it), so these are passed over: "
                  + String.join(", ", changes.words)));
    }
    notes.addAll(others);
    return notes;
  }
}
