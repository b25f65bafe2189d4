package dev.gapzero.method.evolution;

import dev.gapzero.kernel.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The members, and the two rules of Majig's §3.4 by which a child joins them without crowding out
 * distant ones. Both compare the current fitness, and discard a child that is worse than all.
 *
 * <p>The rules ask only for the nearest better member, the nearest worse one and the worst. So the
 * members are not kept sorted, and a child costs one pass over flat arrays.
 */
final class Population {
  private int capacity;
  private final List<Member> members = new ArrayList<>();
  private final Batch coordinates;
  private double[] fitness;

  /** Squared, from the child in hand to each member. */
  private double[] distances;

  Population(int dimension, int capacity) {
    this.capacity = capacity;
    coordinates = new Batch(dimension, capacity);
    fitness = new double[capacity];
    distances = new double[capacity];
  }

  /** In no order. */
  List<Member> members() {
    return List.copyOf(members);
  }

  List<Member> fittest(int count) {
    return members.stream()
        .sorted(Comparator.comparingDouble(Member::fitness))
        .limit(count)
        .toList();
  }

  /** The first of the fittest. */
  Member best() {
    int best = 0;
    for (int k = 1; k < members.size(); k++) {
      best = fitness[k] < fitness[best] ? k : best;
    }
    return members.get(best);
  }

  int capacity() {
    return capacity;
  }

  /** Makes room for so many members, if there is less. */
  void widen(int wanted) {
    if (wanted > capacity) {
      capacity = wanted;
      coordinates.resize(wanted);
      fitness = Arrays.copyOf(fitness, wanted);
      distances = new double[wanted];
    }
  }

  /** Puts each child in the place of the member with the same index, if it is fitter. */
  void replaceParents(List<Member> children) {
    for (int k = 0; k < children.size(); k++) {
      if (children.get(k).fitness() < fitness[k]) {
        set(k, children.get(k));
      }
    }
  }

  int vacancies() {
    return capacity - members.size();
  }

  void add(Member member) {
    members.add(member);
    set(members.size() - 1, member);
  }

  void replaceAll(List<Member> others) {
    members.clear();
    others.forEach(this::add);
  }

  /** Rule 1: a child must not lie nearer to a better member than that does to a worse one. */
  void updateByNeighbours(Member child) {
    int worst = worst();
    if (!(child.fitness() < fitness[worst])) {
      return;
    }
    measure(child.x());
    int better = -1;
    int worse = worst;
    for (int k = 0; k < members.size(); k++) {
      if (fitness[k] > child.fitness()) {
        worse = distances[k] < distances[worse] ? k : worse;
      } else if (better < 0 || distances[k] < distances[better]) {
        better = k;
      }
    }
    if (better < 0) {
      set(worse, child);
      return;
    }
    double apart = 0;
    for (int i = 0; i < coordinates.rows(); i++) {
      double difference = coordinates.get(i, better) - coordinates.get(i, worse);
      apart += difference * difference;
    }
    if (distances[better] > apart) {
      set(distances[worse] <= apart ? worse : worst, child);
    }
  }

  /**
   * Rule 2: of the members within a radius of a child, a better one keeps it out, and worse ones
   * are removed, which may leave vacancies. With a radius of zero the child replaces the worst.
   */
  void updateByDistance(Member child, double radius) {
    int worst = worst();
    if (!(child.fitness() < fitness[worst])) {
      return;
    }
    measure(child.x());
    for (int k = 0; k < members.size(); k++) {
      if (distances[k] <= radius * radius && fitness[k] <= child.fitness()) {
        return;
      }
    }
    for (int k = members.size() - 1; k >= 0; k--) {
      if (distances[k] < radius * radius) {
        set(k, members.get(members.size() - 1));
        members.remove(members.size() - 1);
      }
    }
    if (vacancies() > 0) {
      add(child);
    } else {
      set(worst, child);
    }
  }

  /** Puts another in the place of the member at the given point. */
  void replace(double[] point, Member other) {
    for (int k = 0; k < members.size(); k++) {
      if (Arrays.equals(members.get(k).x(), point)) {
        set(k, other);
        return;
      }
    }
  }

  private void set(int slot, Member member) {
    members.set(slot, member);
    coordinates.setPoint(slot, member.x());
    fitness[slot] = member.fitness();
  }

  private int worst() {
    int worst = 0;
    for (int k = 1; k < members.size(); k++) {
      worst = fitness[k] > fitness[worst] ? k : worst;
    }
    return worst;
  }

  private void measure(double[] x) {
    int size = members.size();
    double[] data = coordinates.data();
    Arrays.fill(distances, 0, size, 0);
    for (int i = 0; i < x.length; i++) {
      int row = i * coordinates.stride();
      for (int k = 0; k < size; k++) {
        double difference = data[row + k] - x[i];
        distances[k] += difference * difference;
      }
    }
  }
}
