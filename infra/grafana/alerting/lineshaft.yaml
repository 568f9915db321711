# Each rule gives one alert for each twin. No data is no alarm: it means that no twin is running.
apiVersion: 1

groups:
  - orgId: 1
    name: Lineshaft
    folder: Lineshaft
    interval: 10s
    rules:
      - uid: lineshaft-rejects
        title: Rejects
        condition: firing
        for: 0s
        noDataState: OK
        execErrState: Error
        annotations:
          summary: "{{ $labels.twin }} has made rejects in the last 5 minutes"
        data:
          - refId: A
            datasourceUid: lineshaft
            relativeTimeRange: { from: 300, to: 0 }
            model:
              rawQuery: true
              resultFormat: time_series
              query: SELECT spread("rejects") FROM "line_1s" WHERE $timeFilter GROUP BY "twin", "run"
          - refId: rejects
            datasourceUid: __expr__
            model: { type: reduce, reducer: last, expression: A }
          - refId: firing
            datasourceUid: __expr__
            model: { type: math, expression: "$rejects > 0" }

      - uid: lineshaft-stale-feed
        title: Stale feed
        condition: firing
        for: 10s
        noDataState: OK
        execErrState: Error
        annotations:
          summary: "{{ $labels.twin }} gets no samples from its line"
        data:
          - refId: A
            datasourceUid: lineshaft
            relativeTimeRange: { from: 10, to: 0 }
            model:
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("stale") FROM "health" WHERE "running" = 1 AND $timeFilter GROUP BY "twin"
          - refId: stale
            datasourceUid: __expr__
            model: { type: reduce, reducer: last, expression: A }
          - refId: firing
            datasourceUid: __expr__
            model: { type: math, expression: "$stale > 0" }

      # A dead twin writes nothing, so its latest tick is the same as it was 30 s ago.
      - uid: lineshaft-silent-twin
        title: Silent twin
        condition: firing
        for: 0s
        noDataState: OK
        execErrState: Error
        annotations:
          summary: "{{ $labels.twin }} has not ticked for 30 s, and did not end cleanly"
        data:
          - refId: A
            datasourceUid: lineshaft
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("running") FROM "health" WHERE $timeFilter GROUP BY "twin"
          - refId: B
            datasourceUid: lineshaft
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("tick") FROM "health" WHERE $timeFilter GROUP BY "twin"
          - refId: C
            datasourceUid: lineshaft
            relativeTimeRange: { from: 86400, to: 30 }
            model:
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("tick") FROM "health" WHERE $timeFilter GROUP BY "twin"
          - refId: running
            datasourceUid: __expr__
            model: { type: reduce, reducer: last, expression: A }
          - refId: tick
            datasourceUid: __expr__
            model: { type: reduce, reducer: last, expression: B }
          - refId: earlierTick
            datasourceUid: __expr__
            model: { type: reduce, reducer: last, expression: C }
          - refId: firing
            datasourceUid: __expr__
            model: { type: math, expression: "$running > 0 && $tick == $earlierTick" }

      - uid: lineshaft-delivery-lag
        title: Delivery behind
        condition: firing
        for: 1m
        noDataState: OK
        execErrState: Error
        annotations:
          summary: "{{ $labels.twin }} is more than 30 s ahead of its dashboards"
        data:
          - refId: A
            datasourceUid: lineshaft
            relativeTimeRange: { from: 10, to: 0 }
            model:
              rawQuery: true
              resultFormat: time_series
              query: SELECT last("lag") FROM "health" WHERE $timeFilter GROUP BY "twin"
          - refId: lag
            datasourceUid: __expr__
            model: { type: reduce, reducer: last, expression: A }
          - refId: firing
            datasourceUid: __expr__
            model: { type: math, expression: "$lag > 30" }
