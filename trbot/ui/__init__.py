"""The dashboard. `work` holds and changes a planner's work, `views` shows it, and the pages lay the views out."""
