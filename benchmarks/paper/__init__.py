"""The experiments of the SMP paper (Zhou, Martin and Pan, 2015), for `docs/paper.md`."""
