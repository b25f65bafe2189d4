/**
 * What every layer shares: errors, places in files, how numbers are shown, deadlines and threads.
 */
package dev.gapzero.base;
