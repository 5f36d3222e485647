{{- if .Values.httpRoute.enabled }}
{{- $route := .Values.httpRoute }}
{{- $name := include "frontdesk.fullname" . }}
{{- $backends := list (dict "name" $name "port" (include "frontdesk.servicePort" . | int)) }}
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
{{ include "frontdesk.metadata" (dict "root" . "annotations" $route.annotations) }}
spec:
  parentRefs: {{- toYaml $route.parentRefs | nindent 4 }}
  hostnames:
    - {{ include "frontdesk.publicHost" . | quote }}
  rules:
    - matches:
        - path:
            type: PathPrefix
            value: /
      backendRefs: {{- toYaml $backends | nindent 8 }}
      {{- with $route.requestTimeout }}
      timeouts:
        request: {{ quote . }}
      {{- end }}

{{- /* Each domain has routes of its own, so that a change to one never moves another's hosts between routes. */}}
{{- $groups := dict }}
{{- $extra := include "frontdesk.hosts" .Values.extraTeamHosts | fromJsonArray }}
{{- range .Values.domains }}
{{- $label := regexReplaceAll "[._]" .org_id "-" }}
{{- if ne $label .org_id }}{{ $label = printf "%s-%s" $label (sha256sum .org_id | trunc 6) }}{{ end }}
{{- $hosts := include "frontdesk.hosts" (.hosts | default list) | fromJsonArray }}
{{- $_ := set $groups (print "team-" $label) $hosts }}
{{- range $hosts }}{{ $extra = without $extra . }}{{ end }}
{{- end }}
{{- $_ := set $groups "extra" $extra }}

{{- /* A route holds 16 hosts. Older versions of the API allow a rule 8 matches. */}}
{{- range $group, $hosts := $groups }}
{{- range $index, $some := chunk 16 $hosts }}
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
{{ include "frontdesk.metadata" (dict "root" $ "suffix" (printf "-%s-%d" $group (add1 $index)) "annotations" $route.annotations) }}
spec:
  parentRefs: {{- $route.teamParentRefs | default $route.parentRefs | toYaml | nindent 4 }}
  hostnames: {{- toYaml $some | nindent 4 }}
  rules:
    {{- range include "frontdesk.teamPaths" $ | fromJsonArray | chunk 8 }}
    - matches:
        {{- range . }}
        - path:
            type: {{ hasSuffix "/" . | ternary "PathPrefix" "Exact" }}
            value: {{ quote . }}
        {{- end }}
      backendRefs: {{- toYaml $backends | nindent 8 }}
    {{- end }}
{{- end }}
{{- end }}

{{- with $route.backendCaConfigMap }}
---
apiVersion: gateway.networking.k8s.io/v1
kind: BackendTLSPolicy
{{ include "frontdesk.metadata" (dict "root" $) }}
spec:
  targetRefs:
    - group: ""
      kind: Service
      name: {{ quote $name }}
  validation:
    hostname: {{ include "frontdesk.serviceHost" $ | quote }}
    caCertificateRefs:
      - group: ""
        kind: ConfigMap
        name: {{ quote . }}
{{- end }}
{{- end }}
