// Package manual holds the tests that keep the README and docs true.
package manual
