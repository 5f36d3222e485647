{{/* What follows from the values. A fact that is false renders as nothing. */}}

{{- define "frontdesk.embedded" -}}
{{- if not (or .Values.database.existingSecret .Values.database.cloudNativePG.enabled) }}true{{ end -}}
{{- end -}}

{{- define "frontdesk.tls" -}}
{{- if or .Values.tls.existingSecret .Values.tls.certManager.enabled }}true{{ end -}}
{{- end -}}

{{- define "frontdesk.scheme" -}}
{{- if include "frontdesk.tls" . }}https{{ else }}http{{ end -}}
{{- end -}}

{{- define "frontdesk.defaultPort" -}}
{{- if include "frontdesk.tls" . }}443{{ else }}80{{ end -}}
{{- end -}}

{{- define "frontdesk.servicePort" -}}
{{- .Values.service.port | int | default (include "frontdesk.defaultPort" .) -}}
{{- end -}}

{{- define "frontdesk.serviceHost" -}}
{{ include "frontdesk.fullname" . }}.{{ .Release.Namespace }}.svc
{{- end -}}

{{- define "frontdesk.serviceUrl" -}}
{{- $port := include "frontdesk.servicePort" . -}}
{{ include "frontdesk.scheme" . }}://{{ include "frontdesk.serviceHost" . }}
{{- if ne $port (include "frontdesk.defaultPort" .) }}:{{ $port }}{{ end -}}
{{- end -}}

{{- define "frontdesk.publicUrl" -}}
{{- .Values.publicUrl | trimSuffix "/" | default (include "frontdesk.serviceUrl" .) -}}
{{- end -}}

{{- define "frontdesk.publicHost" -}}
{{- (include "frontdesk.publicUrl" . | urlParse).hostname | include "frontdesk.host" -}}
{{- end -}}

{{/* A host as the registry stores it. */}}
{{- define "frontdesk.host" -}}
{{- regexReplaceAll `\.?(:\d+)?$` (lower .) "" -}}
{{- end -}}

{{/* Takes a list of hosts, and gives them as a JSON list, each once. */}}
{{- define "frontdesk.hosts" -}}
{{- $hosts := dict -}}
{{- range . }}{{ $_ := set $hosts (include "frontdesk.host" .) true }}{{ end -}}
{{- keys $hosts | sortAlpha | toJson -}}
{{- end -}}

{{- /* An upgrade with --reuse-values has no teamPaths, and gets the default. */ -}}
{{- define "frontdesk.teamPaths" -}}
{{- $choice := .Values.teamPaths | default dict -}}
{{- $included := dig "include" (list "/.well-known/agent-capabilities.json") $choice -}}
{{- /* The signature and the keys go wherever the document goes. */ -}}
{{- $document := "/.well-known/agent-capabilities.json" -}}
{{- $signing := list (print $document ".jws") "/.well-known/agent-capabilities.jwks.json" -}}
{{- if has $document $included }}{{ $included = concat $included $signing }}{{ end -}}
{{- $excluded := $choice.exclude | default list -}}
{{- if has $document $excluded }}{{ $excluded = concat $excluded $signing }}{{ end -}}
{{- $paths := list -}}
{{- range .Files.Get "files/team-host-paths.json" | fromJsonArray -}}
{{- if and (or (has "*" $included) (has . $included)) (not (has . $excluded)) }}{{ $paths = append $paths . }}{{ end -}}
{{- end -}}
{{- toJson $paths -}}
{{- end -}}

{{- define "frontdesk.teamHosts" -}}
{{- $hosts := .Values.extraTeamHosts | default list -}}
{{- range .Values.domains }}{{ $hosts = concat $hosts (.hosts | default list) }}{{ end -}}
{{- include "frontdesk.hosts" $hosts -}}
{{- end -}}

{{- define "frontdesk.watchedNamespaces" -}}
{{- $namespaces := list -}}
{{- range .Values.domains }}{{ $namespaces = concat $namespaces (.namespaces | default list) }}{{ end -}}
{{- $namespaces | uniq | sortAlpha | toJson -}}
{{- end -}}

{{- define "frontdesk.fewestReplicas" -}}
{{- .Values.autoscaling.enabled | ternary .Values.autoscaling.minReplicas .Values.replicaCount | int -}}
{{- end -}}

{{- define "frontdesk.hasBudget" -}}
{{- if and .Values.podDisruptionBudget.enabled (gt (include "frontdesk.fewestReplicas" . | int) 1) }}true{{ end -}}
{{- end -}}

{{/* The pod gets a token only if the watch or an issuer's token_file or ca_file needs it. */}}
{{- define "frontdesk.needsToken" -}}
{{- or .Values.configMapWatch.enabled (toJson .Values.config | contains "/run/secrets/kubernetes.io/serviceaccount/") -}}
{{- end -}}
