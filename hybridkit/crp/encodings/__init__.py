"""From a genome to a plan: `plain` to read, and its twins `compiled`, `in_lanes` and `paper_in_lanes` to run."""

from hybridkit.crp.encodings.plain import decode_paper, decode_ranked

__all__ = ["decode_paper", "decode_ranked"]
