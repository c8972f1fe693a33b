"""The third stage: makes each row under the header a call, or says why it is none."""
