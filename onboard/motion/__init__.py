"""Roll statistics, the allowable roll, forecasts and GoM from the roll period. No I/O."""
