// Package study measures the advice on simulated fleets whose truth is known: its
// regret, the coverage of its intervals, its choice of family and its stability.
// It holds only tests. The true costs are worked out here, with no code of the
// models.
package study
