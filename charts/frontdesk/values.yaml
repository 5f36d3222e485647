# With no values, this installs one replica with an embedded Postgres on a volume.
# docs/operate/kubernetes.md is the manual, and deploy/values has whole examples. Secrets are never written here, only named.

image:
  # Build it from deploy/Dockerfile, and push it where the cluster can pull it.
  repository: frontdesk
  # The chart's appVersion if empty.
  tag: ''
  digest: ''
  pullPolicy: IfNotPresent
imagePullSecrets: []

# The registry's own address, used in links and as the audience of CI tokens. The Service's address if empty.
publicUrl: ''

# More than one needs an outside database. Not used with autoscaling.
replicaCount: 1

# The first credential. With the embedded database and no Secret, the registry makes one and keeps it on its volume.
admin:
  existingSecret: ''
  tokenKey: token

# With neither existingSecret nor cloudNativePG, the database is embedded.
database:
  existingSecret: ''
  urlKey: url
  # Behind a pooler in transaction mode: the key of a URL that goes around it.
  directUrlKey: ''
  # Replicas migrate at start, under a lock. This does it first, in a hook, so that a failure stops the release.
  migrationJob: false
  # Needs the operator.
  cloudNativePG:
    enabled: false
    # The Cluster's spec. Any of its fields may be added.
    spec:
      instances: 3
      storage:
        size: 10Gi

# The embedded database's volume. It outlives the release.
persistence:
  enabled: true
  existingClaim: ''
  size: 5Gi
  storageClass: ''

# Redis or Valkey, for replicas to share rate limits and live answers.
redis:
  existingSecret: ''
  # The key of a redis:// or rediss:// URL. Not used with Sentinel.
  urlKey: url
  sentinel:
    # Each is host:port.
    addresses: []
    master: mymaster
    tls: false
    # Keys in existingSecret: the data nodes' password, and the sentinels' own.
    passwordKey: ''
    sentinelPasswordKey: ''

# Reconciled at start.
domains: []
#  - org_id: billing
#    hosts: [api.billing.internal]
#    require_certificate: false
#    require_approval: false
#    trusted_publishers:
#      - { provider: github, repository: corp/billing, repository_id: 123456, ref: refs/heads/main }
#    namespaces: [billing]

# Publishes the library.yaml of labelled ConfigMaps in the domains' namespaces.
configMapWatch:
  enabled: false
  labelSelector: frontdesk.dev/library=true
  # A Role and a RoleBinding in each of those namespaces, which must exist.
  createRoles: true

# Hosts to route besides those of `domains`, such as hosts granted through the API. One may start with "*.".
extraTeamHosts: []

# Which of files/team-host-paths.json to claim on teams' hosts; "*" is all of them. A claimed path hides the team's own
# file there, such as its /llms.txt, so by default there is only the one that no team has. Its signature and keys go with it.
teamPaths:
  include: [/.well-known/agent-capabilities.json]
  exclude: []

# Both kinds route all of publicUrl's host, and only teamPaths on teams' hosts.
httpRoute:
  enabled: false
  parentRefs: []
  # For teams' hosts, if they are on other Gateways or listeners.
  teamParentRefs: []
  annotations: {}
  # 0s keeps event streams open. Leave it empty if the Gateway does not support timeouts.
  requestTimeout: 0s
  # With TLS in the pod: the ConfigMap whose ca.crt the Gateway checks the pod's certificate against.
  backendCaConfigMap: ''
ingress:
  enabled: false
  className: ''
  annotations: {}
  # The certificate of publicUrl's host.
  tlsSecret: ''
  # The `tls` list of the Ingress for teams' hosts.
  teamTls: []

# TLS in the pod. It is on with existingSecret or certManager.
tls:
  existingSecret: ''
  certManager:
    enabled: false
    issuerRef: {}
    # Besides the Service's names, publicUrl's host and teams' hosts.
    extraDnsNames: []
  # The roots that clients' certificates are checked against: { configMap: NAME } or { secret: NAME }, and perhaps `key`.
  clientCa: {}
  # optional or required. Needs clientCa.
  clientAuth: ''

# A client certificate from cert-manager for probes and live searches, at /etc/frontdesk/outbound-tls.
outboundCertificate:
  enabled: false
  issuerRef: {}
  dnsNames: []
  uris: []

# These sections of the configuration file: issuers, grants, proxies, outbound and peers.
config: {}

# Secrets and ConfigMaps for `config` or a database URL to name. Each is mounted at /etc/frontdesk/files/NAME.
files: {}
#  corp-ca: { configMap: corp-ca }
#  probe: { secret: probe-credentials }

# What is left out has the registry's own default, shown here. docs/reference/settings.md gives the meanings.
settings:
  auditRetentionDays: 400
  revisionsKept: 1000
  # logLevel: info
  # probeSeconds: 30
  # probeTimeoutSeconds: 10
  # rateLimit: 600
  # egressAllow: []
  # liveDeadlineMs: 2000
  # liveMaxServers: 64
  # liveConcurrency: 512
  # liveCacheSeconds: 30
  # mcpOrigins: []
  # mcpLogin: optional
  # snapshotMaxAgeSeconds: 86400

embeddings:
  # auto, 'off', a model's name, a folder or a URL.
  source: auto
  # A mirror of the model hub.
  hubUrl: ''
  # For a URL: the model to ask for, and the Secret that holds the API key.
  model: ''
  existingSecret: ''
  apiKeyKey: api-key

tracing:
  # An OTLP/HTTP collector, such as http://collector.monitoring:4318.
  endpoint: ''
  sampleRatio: 0.1

monitoring:
  serviceMonitor:
    enabled: false
    labels: {}
    interval: 30s
  alerts:
    enabled: false
    labels: {}
    # The label matchers that select this release's series, if the ServiceMonitor is not what scrapes it.
    selector: ''
    # The names of alerts to leave out.
    disabled: []
  # A ConfigMap for Grafana's sidecar.
  dashboard:
    enabled: false
    labels:
      grafana_dashboard: '1'

service:
  type: ClusterIP
  # 0 means 80, or 443 with TLS in the pod.
  port: 0
  annotations: {}

networkPolicy:
  enabled: false
  # Peers that may reach the registry. If empty, all may.
  from: []
  # Peers that may reach health and metrics, besides the node and `helm test`.
  metricsFrom: []
  egress:
    # Allows only DNS, the chart's own CloudNativePG cluster, and what is listed here.
    enabled: false
    # The API server's own addresses as CIDRs, for configMapWatch.
    apiServer: []
    rules: []

autoscaling:
  enabled: false
  minReplicas: 3
  maxReplicas: 10
  targetCpuPercent: 70

# Only with more than one replica. Give minAvailable or maxUnavailable; with neither, one pod may be unavailable.
podDisruptionBudget:
  enabled: true

topologySpread:
  keys: [topology.kubernetes.io/zone, kubernetes.io/hostname]
  whenUnsatisfiable: ScheduleAnyway

shutdown:
  # How long a stopping replica goes on serving, while proxies learn that it is leaving.
  delaySeconds: 5
  gracePeriodSeconds: 30

resources:
  requests:
    cpu: 250m
    memory: 512Mi
  limits:
    memory: 1Gi

serviceAccount:
  create: true
  name: ''
  annotations: {}

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  # Otherwise each mount makes the data folder writable by its group, which Postgres refuses.
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault
securityContext:
  runAsNonRoot: true
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]

nameOverride: ''
fullnameOverride: ''
commonLabels: {}
podLabels: {}
podAnnotations: {}
priorityClassName: ''
nodeSelector: {}
tolerations: []
affinity: {}
# Such as HTTPS_PROXY and NO_PROXY. Take a proxy URL that holds a password from a Secret, with valueFrom.
extraEnv: []
extraVolumes: []
extraVolumeMounts: []
# Rendered as written, not as templates.
extraObjects: []
