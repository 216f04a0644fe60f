# The synopsis of the Compose stack.
name: orders
source:
  format: json
  kafka: {bootstrap: "kafka:19092", topic: orders}
store: ${RIFFLE_STORE}
columns:
  placed: timestamp
  region: string
  amount: "decimal(12,2)"
measures: [amount]
index: [placed]
strata: [region]
publish_every: 5s
