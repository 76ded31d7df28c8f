"""`finnock init --from`: people's own files to a study's config."""
