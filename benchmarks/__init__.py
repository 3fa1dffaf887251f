"""Benchmarks: each module repeats figures of docs/benchmarks.md."""
