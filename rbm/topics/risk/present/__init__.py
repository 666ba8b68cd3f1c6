"""The register, the experts, the surveys and the ranking in words, tables and charts."""
