// Package benchmarks holds the benchmarks and the soak test of the whole daemon. docs/performance.md has their results.
package benchmarks
