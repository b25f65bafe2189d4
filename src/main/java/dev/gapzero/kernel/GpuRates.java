package dev.gapzero.kernel;

/**
 * What a GPU can do at best, from what its driver says of it.
 *
 * @param multiplyAdds in double precision, in a second
 * @param lanes how many it must be given at once to reach that
 */
public record GpuRates(double multiplyAdds, int lanes) {}
