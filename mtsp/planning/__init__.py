"""A dispatcher's questions: how few salesmen, and what a change would cost."""
