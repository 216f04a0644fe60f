name: orders
source: {format: debezium-json}
key: [id]
columns: {id: long, status: string, total: long}
measures: [total]
index: [id]
small_groups: [status]
budget: 300
publish_every: 200ms
