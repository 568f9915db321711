# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A synthetic recording of a 16-bit counter on stock whose speed swings by 11%. Lengths depend on position, so they hold.
twin: cut-to-length
trace: { file: rough-master.csv, wrap: { enc3: 65536 } }
expect:
  # 360 in pass. The cut that ends part n starts after 36n + 6.2 in and takes about 7 in.
  parts: 9
  rejects: 0
  faults: 0
  # The trim and those nine.
  variables.VAR12: 10
