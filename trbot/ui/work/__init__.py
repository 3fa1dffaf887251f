"""A planner's work, and all that can be done to it. Nothing here knows of Streamlit."""
