# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A ZXF learns the repeat on sound web, and holds register by its ratio when stretch and slip set in.
twin: web-sync
program:
  dialect: zxf
  file: ../../twins/web-sync/learn.zxf
  variables: { VAR1: $correction, VAR2: 0 }
set: { stretch: 0, slip: 0, scatter: 0 }
duration: 61s
events:
  - { at: 5s, set: { stretch: 0.001, slip: 0.0005, scatter: 0.0002 } }
expect:
  parts: 152
  rejects: 0
  # 0.006 / 0.8 in at the sensor, less 0.001 gained from there to the die, on nine strikes in ten.
  meanError: { min: -0.0065, max: -0.0052 }
  errors: 0
