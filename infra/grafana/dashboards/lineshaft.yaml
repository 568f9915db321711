apiVersion: 1

providers:
  - name: Lineshaft
    folder: Lineshaft
    type: file
    # The files are generated, so an edit saved in Grafana would be lost.
    allowUiUpdates: false
    options:
      path: /etc/lineshaft/dashboards
