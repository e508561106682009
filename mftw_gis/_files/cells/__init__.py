"""What a cell means: numbers, units, times and dates as people write them."""
