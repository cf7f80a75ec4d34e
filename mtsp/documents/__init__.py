"""What the pages work on: documents, the commands that change them, and their jobs. None knows Streamlit."""
