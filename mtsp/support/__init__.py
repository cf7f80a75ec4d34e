"""What every layer uses: errors, options, limits, files, threads and cores."""
