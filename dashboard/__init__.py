"""The Streamlit dashboard. Internal: its page addresses are what stays compatible."""
