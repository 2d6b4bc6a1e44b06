"""What holds for any work in hand: the time limit, threads, memory, size limits, safe writing."""
