# One synopsis under the Flink Kubernetes Operator. See docs/operations.md for what to fill in.
apiVersion: v1
kind: ConfigMap
metadata:
  name: riffle-orders-definition
data:
  orders.yaml: |
    name: orders
    source:
      format: json
      kafka: {bootstrap: "kafka:9092", topic: orders}
    store: ${RIFFLE_STORE}
    columns:
      placed: timestamp
      region: string
      amount: "decimal(12,2)"
    measures: [amount]
    index: [placed]
    strata: [region]
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: riffle-orders-state
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 10Gi}
---
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: riffle-orders
spec:
  image: riffle-job:0.1.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    execution.checkpointing.dir: file:///opt/flink/state/checkpoints
    execution.checkpointing.savepoint-dir: file:///opt/flink/state/savepoints
    high-availability.type: kubernetes
    high-availability.storageDir: file:///opt/flink/state/ha
  jobManager:
    resource: {memory: 2048m, cpu: 1}
  taskManager:
    resource: {memory: 4096m, cpu: 2}
  podTemplate:
    spec:
      # The group of the image's flink user.
      securityContext: {fsGroup: 9999}
      containers:
        - name: flink-main-container
          env:
            - name: RIFFLE_STORE
              valueFrom:
                secretKeyRef: {name: riffle-store, key: url}
          volumeMounts:
            - {name: definition, mountPath: /etc/riffle, readOnly: true}
            - {name: state, mountPath: /opt/flink/state}
      volumes:
        - name: definition
          configMap: {name: riffle-orders-definition}
        - name: state
          persistentVolumeClaim: {claimName: riffle-orders-state}
  job:
    jarURI: local:///opt/flink/usrlib/riffle-job.jar
    entryClass: dev.riffle.jobs.IngestMain
    args: [/etc/riffle/orders.yaml]
    parallelism: 2
    upgradeMode: savepoint
