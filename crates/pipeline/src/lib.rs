//! YAML pipelines of simulated-tempering stages over Parquet tables.
