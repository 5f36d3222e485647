# Checks a library.yaml in a merge request and publishes it on merge, with no stored secret.
spec:
  inputs:
    url:
      description: The registry's public URL, with no final slash.
      regex: ^https?://.*[^/]$
    file:
      description: The manifest.
      default: library.yaml
    mode:
      description: auto publishes on the default branch. A merge request never publishes.
      options: [auto, validate, diff, publish]
      default: auto
    org-id:
      description: The domain, instead of the file's org_id.
      default: ''
    hosts:
      description: Hosts separated by spaces, instead of the file's hosts.
      default: ''
    visibility:
      description: The default visibility of entries, instead of the file's.
      default: ''
    fail-on-breaking:
      description: Fail on any breaking change.
      options: ['true', 'false']
      default: 'false'
    allow-breaking:
      description: Publish even if another domain's requires would be stranded.
      options: ['true', 'false']
      default: 'false'
    files:
      description: Publish the files that entries point to.
      options: ['true', 'false']
      default: 'true'
    fetch-sources:
      description: Also publish sources that are in other git repositories, fetched with the job's token.
      options: ['true', 'false']
      default: 'false'
    sha256:
      description: The checksum that the client must have. By default, the one that the registry states.
      default: ''
    job-name:
      default: frontdesk
    stage:
      default: test
    image:
      description: Needs Node 20.19 or later and curl, and git to record the commit and fetch sources.
      default: node:22
---
'$[[ inputs.job-name ]]':
  stage: $[[ inputs.stage ]]
  image: $[[ inputs.image ]]
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  id_tokens:
    FRONTDESK_ID_TOKEN:
      aud: $[[ inputs.url ]]
  # Inputs reach the script only as variables, so the shell never reads them as code.
  variables:
    FRONTDESK_URL: { value: '$[[ inputs.url ]]', expand: false }
    INPUT_FILE: { value: '$[[ inputs.file ]]', expand: false }
    INPUT_MODE: { value: '$[[ inputs.mode ]]', expand: false }
    INPUT_ORG_ID: { value: '$[[ inputs.org-id ]]', expand: false }
    INPUT_HOSTS: { value: '$[[ inputs.hosts ]]', expand: false }
    INPUT_VISIBILITY: { value: '$[[ inputs.visibility ]]', expand: false }
    INPUT_FAIL_ON_BREAKING: { value: '$[[ inputs.fail-on-breaking ]]', expand: false }
    INPUT_ALLOW_BREAKING: { value: '$[[ inputs.allow-breaking ]]', expand: false }
    INPUT_FILES: { value: '$[[ inputs.files ]]', expand: false }
    INPUT_FETCH_SOURCES: { value: '$[[ inputs.fetch-sources ]]', expand: false }
    INPUT_SHA256: { value: '$[[ inputs.sha256 ]]', expand: false }
  script:
    - |
      case "$FRONTDESK_URL" in
        https://* | http://127.0.0.1:* | http://localhost:*) ;;
        *) [ -n "$INPUT_SHA256" ] || { echo 'error: Give an https URL, or pin the client with sha256.' >&2; exit 1; } ;;
      esac
      download() {
        curl --fail --silent --show-error --globoff --retry 3 --max-time 120 \
          ${FRONTDESK_CA_FILE:+--cacert "$FRONTDESK_CA_FILE"} \
          ${FRONTDESK_CERT_FILE:+--cert "$FRONTDESK_CERT_FILE" --key "$FRONTDESK_KEY_FILE"} \
          --url "$FRONTDESK_URL/downloads/$1" --output "$folder/$1"
      }
      folder=$(mktemp -d)
      download frontdesk.mjs
      [ -n "$INPUT_SHA256" ] || download frontdesk.mjs.sha256
      expected=${INPUT_SHA256:-$(cat "$folder/frontdesk.mjs.sha256")}
      actual=$(sha256sum <"$folder/frontdesk.mjs")
      [ "${actual%% *}" = "${expected%% *}" ] || { echo "error: The client's checksum is ${actual%% *}, not the expected one." >&2; exit 1; }
    - |
      set -f -- "--mode=$INPUT_MODE" ${INPUT_ORG_ID:+"--org-id=$INPUT_ORG_ID"} ${INPUT_VISIBILITY:+"--visibility=$INPUT_VISIBILITY"}
      for host in $INPUT_HOSTS; do set -- "$@" "--host=$host"; done
      [ "$INPUT_FAIL_ON_BREAKING" = false ] || set -- "$@" --fail-on-breaking
      [ "$INPUT_ALLOW_BREAKING" != true ] || set -- "$@" --allow-breaking
      [ "$INPUT_FILES" != false ] || set -- "$@" --no-files
      [ "$INPUT_FETCH_SOURCES" != true ] || set -- "$@" --fetch-sources
      node "$folder/frontdesk.mjs" ci gitlab "$@" -- "$INPUT_FILE"
  artifacts:
    when: always
    expose_as: Frontdesk summary
    paths: [frontdesk-summary.md]
    reports:
      codequality: frontdesk-code-quality.json
