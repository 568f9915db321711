# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A ZXF that learns on stretched, slipping web takes that for the true repeat, and keeps up the drift.
twin: web-sync
program:
  dialect: zxf
  file: ../../twins/web-sync/learn.zxf
  variables: { VAR1: $correction, VAR2: 0 }
set: { scatter: 0 }
duration: 61s
expect:
  parts: 152
  good: 3
  # It learns 4006 counts for 4000, so the last strike is 152 × 0.006 in out.
  minError: { min: -0.917, max: -0.907 }
