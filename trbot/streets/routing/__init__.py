"""Snapping, travel times and paths. Times and lengths are whole ms and mm, so a sum is the same in any order."""
