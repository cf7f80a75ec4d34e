"""What every layer uses: errors, options, limits, files, threads, processes and cores."""
