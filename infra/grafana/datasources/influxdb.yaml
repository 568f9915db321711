apiVersion: 1

datasources:
  - name: Lineshaft
    uid: lineshaft
    type: influxdb
    access: proxy
    url: http://influxdb:8086
    isDefault: true
    jsonData:
      dbName: lineshaft
      httpMode: POST
      # One tick. With Grafana's default of 10 s, no zoom would show a single cut.
      timeInterval: 2ms
