{{- if .Values.ingress.enabled }}
{{- $ingress := .Values.ingress }}
{{- $host := include "frontdesk.publicHost" . }}
{{- $backend := dict "service" (dict "name" (include "frontdesk.fullname" .) "port" (dict "name" (include "frontdesk.scheme" .))) }}
apiVersion: networking.k8s.io/v1
kind: Ingress
{{ include "frontdesk.metadata" (dict "root" . "annotations" $ingress.annotations) }}
spec:
  {{- with $ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with $ingress.tlsSecret }}
  tls:
    - secretName: {{ quote . }}
      hosts:
        - {{ quote $host }}
  {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend: {{- toYaml $backend | nindent 14 }}

{{- with include "frontdesk.teamHosts" . | fromJsonArray }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
{{ include "frontdesk.metadata" (dict "root" $ "suffix" "-teams" "annotations" $ingress.annotations) }}
spec:
  {{- with $ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with $ingress.teamTls }}
  tls: {{- toYaml . | nindent 4 }}
  {{- end }}
  rules:
    {{- range . }}
    - host: {{ quote . }}
      http:
        paths:
          {{- range include "frontdesk.teamPaths" $ | fromJsonArray }}
          - path: {{ quote . }}
            pathType: {{ hasSuffix "/" . | ternary "Prefix" "Exact" }}
            backend: {{- toYaml $backend | nindent 14 }}
          {{- end }}
    {{- end }}
{{- end }}
{{- end }}
