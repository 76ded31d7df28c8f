"""The matrix under other assumptions, fishing rules and events."""
