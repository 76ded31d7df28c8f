"""The glue between Snakemake and the library. No other package knows of Snakemake."""
