{{- /* Renders nothing. Values that contradict each other fail here, each with its reason. */ -}}
{{- $faults := list -}}
{{- $v := .Values -}}
{{- $config := $v.config | default dict -}}
{{- $embedded := include "frontdesk.embedded" . -}}
{{- $fewest := include "frontdesk.fewestReplicas" . | int -}}
{{- $routed := or $v.httpRoute.enabled $v.ingress.enabled -}}
{{- $publicHost := include "frontdesk.publicHost" . -}}

{{- /* The database and Redis */ -}}
{{- if and $embedded (or $v.autoscaling.enabled (gt $fewest 1)) -}}
  {{- $faults = append $faults "The embedded database serves one replica. For more, or for autoscaling, set database.existingSecret or database.cloudNativePG.enabled." -}}
{{- end -}}
{{- if and $v.database.existingSecret $v.database.cloudNativePG.enabled -}}
  {{- $faults = append $faults "database.existingSecret and database.cloudNativePG.enabled name two databases. Choose one." -}}
{{- end -}}
{{- if and $v.database.directUrlKey (not $v.database.existingSecret) -}}
  {{- $faults = append $faults "database.directUrlKey needs database.existingSecret, the Secret that holds that key." -}}
{{- end -}}
{{- if and $v.database.migrationJob (not $v.database.existingSecret) -}}
  {{- $faults = append $faults "database.migrationJob needs database.existingSecret, because a hook runs before the chart's own database exists." -}}
{{- end -}}
{{- if $v.database.cloudNativePG.enabled -}}
  {{- range $method, $options := $v.database.cloudNativePG.spec.bootstrap -}}
    {{- if $options.secret -}}
      {{- $faults = append $faults (printf "With database.cloudNativePG.spec.bootstrap.%s.secret, the operator writes no URL for the registry to read. Leave it out, or make the cluster yourself and use database.existingSecret." $method) -}}
    {{- end -}}
  {{- end -}}
{{- end -}}
{{- if and $v.persistence.existingClaim (not (and $embedded $v.persistence.enabled)) -}}
  {{- $faults = append $faults "persistence.existingClaim would not be mounted. It needs persistence.enabled and the embedded database." -}}
{{- end -}}
{{- if not (or $embedded $v.admin.existingSecret $config.issuers $config.grants $v.domains) -}}
  {{- $faults = append $faults "Nobody could publish: with an outside database, no admin token is made. Set admin.existingSecret, config.issuers, config.grants or domains." -}}
{{- end -}}
{{- with $v.redis.sentinel -}}
  {{- $hasKeys := or .passwordKey .sentinelPasswordKey -}}
  {{- if and (not .addresses) (or $hasKeys .tls) -}}
    {{- $faults = append $faults "redis.sentinel has settings but no addresses." -}}
  {{- else if and $hasKeys (not $v.redis.existingSecret) -}}
    {{- $faults = append $faults "The password keys of redis.sentinel need redis.existingSecret, the Secret that holds them." -}}
  {{- else if and .addresses $v.redis.existingSecret (not $hasKeys) -}}
    {{- $faults = append $faults "With Sentinel, no URL is read from redis.existingSecret. Set redis.sentinel.passwordKey or sentinelPasswordKey, or leave the Secret out." -}}
  {{- end -}}
{{- end -}}

{{- /* Scaling and stopping */ -}}
{{- if $v.autoscaling.enabled -}}
  {{- if gt $fewest (int $v.autoscaling.maxReplicas) -}}
    {{- $faults = append $faults "autoscaling.minReplicas is above autoscaling.maxReplicas." -}}
  {{- end -}}
  {{- if not (or (($v.resources).requests).cpu (($v.resources).limits).cpu) -}}
    {{- $faults = append $faults "autoscaling needs resources.requests.cpu, since its target is a share of that." -}}
  {{- end -}}
{{- end -}}
{{- $budget := omit $v.podDisruptionBudget "enabled" -}}
{{- if gt (len $budget) 1 -}}
  {{- $faults = append $faults "podDisruptionBudget takes minAvailable or maxUnavailable, not both." -}}
{{- else if include "frontdesk.hasBudget" . -}}
  {{- range $key, $given := $budget -}}
    {{- $pods := toString $given | trimSuffix "%" | int -}}
    {{- if kindIs "string" $given }}{{ $pods = div (mul $pods $fewest | add 99) 100 }}{{ end -}}
    {{- if eq $key "minAvailable" | ternary (ge $pods $fewest) (eq $pods 0) -}}
      {{- $faults = append $faults (printf "podDisruptionBudget.%s lets none of %d replicas be evicted, which would block every node drain." $key $fewest) -}}
    {{- end -}}
  {{- end -}}
{{- end -}}
{{- $stopping := add 10 ($embedded | empty | ternary $v.shutdown.delaySeconds 0) -}}
{{- if le (int $v.shutdown.gracePeriodSeconds) $stopping -}}
  {{- $faults = append $faults (printf "shutdown.gracePeriodSeconds must be above %d, the delay and 10 seconds of draining, or requests would be cut off." $stopping) -}}
{{- end -}}

{{- /* Certificates and files */ -}}
{{- if and $v.tls.existingSecret $v.tls.certManager.enabled -}}
  {{- $faults = append $faults "tls.existingSecret and tls.certManager.enabled name two certificates. Choose one." -}}
{{- end -}}
{{- range $key, $certificate := dict "tls.certManager" $v.tls.certManager "outboundCertificate" $v.outboundCertificate -}}
  {{- if and $certificate.enabled (not ($certificate.issuerRef).name) -}}
    {{- $faults = append $faults (printf "%s needs issuerRef.name, the issuer that signs it." $key) -}}
  {{- end -}}
{{- end -}}
{{- if and $v.outboundCertificate.enabled (not (or $v.outboundCertificate.dnsNames $v.outboundCertificate.uris)) -}}
  {{- $faults = append $faults "outboundCertificate needs dnsNames or uris, to say who the registry is." -}}
{{- end -}}
{{- if and $v.tls.clientCa (not (include "frontdesk.tls" .)) -}}
  {{- $faults = append $faults "tls.clientCa needs TLS in the pod: tls.existingSecret or tls.certManager. For certificates that a proxy checks, use config.proxies.certificate." -}}
{{- end -}}
{{- if and $v.tls.clientAuth (not $v.tls.clientCa) -}}
  {{- $faults = append $faults "tls.clientAuth needs tls.clientCa, to check certificates against." -}}
{{- end -}}
{{- $sources := dict -}}
{{- range $name, $source := $v.files }}{{ $_ := set $sources (print "files." $name) $source }}{{ end -}}
{{- with $v.tls.clientCa }}{{ $_ := set $sources "tls.clientCa" . }}{{ end -}}
{{- range $key, $source := $sources -}}
  {{- if eq (empty $source.secret) (empty $source.configMap) -}}
    {{- $faults = append $faults (printf "%s must name either a secret or a configMap." $key) -}}
  {{- end -}}
{{- end -}}
{{- $mounted := list -}}
{{- range $folder, $_ := omit (include "frontdesk.folders" . | fromJson) "config" }}{{ $mounted = append $mounted (print "/etc/frontdesk/" $folder) }}{{ end -}}
{{- range $v.extraVolumeMounts }}{{ $mounted = append $mounted (clean .mountPath) }}{{ end -}}
{{- range regexFindAll `"(ca|cert|key|token|client_secret)_file":"([^"\\]|\\.)*"` (toJson $config) -1 -}}
  {{- $given := printf "{%s}" . | fromJson | values | first -}}
  {{- $path := isAbs $given | ternary $given (print "/etc/frontdesk/config/" $given) | clean -}}
  {{- $found := not (hasPrefix "/etc/frontdesk/" $path) -}}
  {{- range $mounted }}{{ $found = or $found (hasPrefix (print . "/") (print $path "/")) }}{{ end -}}
  {{- if not $found -}}
    {{- $faults = append $faults (printf "config names the file %q, which nothing mounts. An entry NAME of files is at /etc/frontdesk/files/NAME." $given) -}}
  {{- end -}}
{{- end -}}
{{- range ($config.outbound).credentials -}}
  {{- if or (.oauth).client_secret (.exchange).client_secret -}}
    {{- $faults = append $faults (printf "The client_secret for %s would be readable in a ConfigMap. Mount a Secret with files, and use client_secret_file." .org_id) -}}
  {{- end -}}
{{- end -}}

{{- /* Domains */ -}}
{{- $owners := dict -}}
{{- range $index, $domain := $v.domains -}}
  {{- if not (regexMatch `^[a-z\d]([a-z\d._-]{0,61}[a-z\d])?$` .org_id) -}}
    {{- $faults = append $faults (printf "The org_id %q must have up to 63 lower-case letters, digits, -, _ or dots, with a letter or digit at each end." .org_id) -}}
  {{- end -}}
  {{- range .hosts -}}
    {{- if not (regexMatch `^[\pL\pN_-]+(\.[\pL\pN_-]+)*$` (include "frontdesk.host" .)) -}}
      {{- $faults = append $faults (printf "%q is not a host name, such as api.example.com. A wildcard goes in extraTeamHosts." .) -}}
    {{- end -}}
  {{- end -}}
  {{- $claims := list (print "The org_id " .org_id) -}}
  {{- range include "frontdesk.hosts" (.hosts | default list) | fromJsonArray }}{{ $claims = append $claims (print "The host " .) }}{{ end -}}
  {{- range .namespaces | default list | uniq }}{{ $claims = append $claims (print "The namespace " .) }}{{ end -}}
  {{- range $claims -}}
    {{- if hasKey $owners . -}}
      {{- $faults = append $faults (printf "%s is in domains[%d] and domains[%d], and can belong to only one." . (get $owners .) $index) -}}
    {{- end -}}
    {{- $_ := set $owners . $index -}}
  {{- end -}}
  {{- if and .require_certificate (not (or $v.tls.clientCa ($config.proxies).certificate)) -}}
    {{- $faults = append $faults (printf "The domain %s has require_certificate, but no certificate can be seen without tls.clientCa or config.proxies.certificate." .org_id) -}}
  {{- end -}}
{{- end -}}
{{- if $v.configMapWatch.enabled -}}
  {{- if not (include "frontdesk.watchedNamespaces" . | fromJsonArray) -}}
    {{- $faults = append $faults "configMapWatch has nothing to watch. Give a domain its namespaces." -}}
  {{- end -}}
  {{- if and $v.configMapWatch.createRoles (eq (include "frontdesk.serviceAccountName" .) "default") -}}
    {{- $faults = append $faults "configMapWatch would let every pod of the default service account read teams' ConfigMaps. Set serviceAccount.create or serviceAccount.name." -}}
  {{- end -}}
{{- end -}}

{{- /* Routes */ -}}
{{- $teamHosts := include "frontdesk.teamHosts" . | fromJsonArray -}}
{{- if has $publicHost $teamHosts -}}
  {{- $faults = append $faults (printf "%s is publicUrl's host, which lists all domains, so it cannot be a team's too." $publicHost) -}}
{{- end -}}
{{- if and $routed $teamHosts (not (include "frontdesk.teamPaths" . | fromJsonArray)) -}}
  {{- $faults = append $faults "teamPaths leaves no path to route on teams' hosts. Include one that is not excluded." -}}
{{- end -}}
{{- if and $routed (not $v.publicUrl) -}}
  {{- $faults = append $faults "httpRoute and ingress need publicUrl, the address to route." -}}
{{- else if $routed -}}
  {{- if (urlParse $v.publicUrl).path | trimSuffix "/" -}}
    {{- $faults = append $faults "httpRoute and ingress route a whole host, so publicUrl can have no path." -}}
  {{- end -}}
  {{- range append $teamHosts $publicHost -}}
    {{- if or (regexMatch `^[\d.]+$` .) (not (regexMatch `^(\*\.)?[a-z\d]([a-z\d-]*[a-z\d])?(\.[a-z\d]([a-z\d-]*[a-z\d])?)*$` .)) -}}
      {{- $faults = append $faults (printf "Kubernetes cannot route the host %q. It takes no IP address, and only a-z, 0-9, - and dots." .) -}}
    {{- end -}}
  {{- end -}}
{{- end -}}
{{- if $v.httpRoute.enabled -}}
  {{- if not $v.httpRoute.parentRefs -}}
    {{- $faults = append $faults "httpRoute needs parentRefs, the Gateways to attach to." -}}
  {{- end -}}
  {{- if ne (include "frontdesk.tls" . | empty) (empty $v.httpRoute.backendCaConfigMap) -}}
    {{- $faults = append $faults "TLS in the pod and httpRoute.backendCaConfigMap need each other, or the Gateway and the pod would speak different protocols." -}}
  {{- end -}}
{{- end -}}

{{- /* The rest */ -}}
{{- with $v.networkPolicy.egress -}}
  {{- if and .enabled (not $v.networkPolicy.enabled) -}}
    {{- $faults = append $faults "networkPolicy.egress needs networkPolicy.enabled." -}}
  {{- end -}}
  {{- if and .enabled (not .rules) (or $v.database.existingSecret $v.redis.existingSecret $v.redis.sentinel.addresses) -}}
    {{- $faults = append $faults "networkPolicy.egress would cut off the database or Redis. Allow them in its rules." -}}
  {{- end -}}
  {{- if and .enabled (not .apiServer) $v.configMapWatch.enabled -}}
    {{- $faults = append $faults "networkPolicy.egress would cut off configMapWatch. Set its apiServer." -}}
  {{- end -}}
{{- end -}}
{{- with $v.monitoring -}}
  {{- if and .serviceMonitor.enabled $v.networkPolicy.enabled (not $v.networkPolicy.metricsFrom) -}}
    {{- $faults = append $faults "networkPolicy would keep Prometheus from the ServiceMonitor's port. Set networkPolicy.metricsFrom." -}}
  {{- end -}}
  {{- if and .alerts.enabled (not (or .serviceMonitor.enabled .alerts.selector)) -}}
    {{- $faults = append $faults "monitoring.alerts has no series to watch. Set monitoring.serviceMonitor.enabled, or monitoring.alerts.selector." -}}
  {{- end -}}
{{- end -}}
{{- with $v.embeddings -}}
  {{- if and (or .model .existingSecret) (not (regexMatch `(?i)^https?://` (toString .source))) -}}
    {{- $faults = append $faults "embeddings.model and embeddings.existingSecret are for an endpoint, so embeddings.source must be its URL." -}}
  {{- end -}}
{{- end -}}
{{- $variables := dict -}}
{{- range include "frontdesk.environment" . | fromYamlArray }}{{ $_ := set $variables .name true }}{{ end -}}
{{- range $v.extraEnv -}}
  {{- if hasKey $variables .name -}}
    {{- $faults = append $faults (printf "extraEnv sets %s, which is set already. Use the chart's value for it." .name) -}}
  {{- else if eq .name "DATABASE_URL" -}}
    {{- $faults = append $faults "extraEnv sets DATABASE_URL, but the chart is laid out for the embedded database. Use database.existingSecret." -}}
  {{- end -}}
  {{- $_ := set $variables .name true -}}
{{- end -}}

{{- with $faults }}{{ prepend . "Frontdesk cannot be installed with these values:" | join "\n  " | fail }}{{ end -}}
