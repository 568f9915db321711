# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A synthetic recording of a conveyor whose speed swings by 11% about 7 in/s. That stays under the rated 8 in/s, and every bottle is full.
twin: bottle-filling
trace: { file: rough-master.csv }
expect:
  # 420 in pass, and bottle n is judged after 8n + 26 in.
  parts: 49
  rejects: 0
  faults: 0
  events.spill: 0
