"""Plans put together from whole routes that different rounds have passed through."""
