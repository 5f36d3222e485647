name: Frontdesk
description: Check a library.yaml on a pull request and publish it on merge, with no stored secret.

inputs:
  url:
    description: The registry's public URL.
    required: true
  file:
    description: The manifest.
    default: library.yaml
  mode:
    description: auto, validate, diff or publish. auto publishes on the default branch. A pull request never publishes.
    default: auto
  org-id:
    description: The domain, instead of the file's org_id.
  hosts:
    description: Hosts separated by spaces, instead of the file's hosts.
  visibility:
    description: The default visibility of entries, instead of the file's.
  fail-on-breaking:
    description: Fail on any breaking change.
    default: 'false'
  allow-breaking:
    description: Publish even if another domain's requires would be stranded.
    default: 'false'
  files:
    description: Publish the files that entries point to.
    default: 'true'
  fetch-sources:
    description: Also publish sources that are in other git repositories.
    default: 'false'
  git-token:
    description: The token that fetch-sources offers to this GitHub server. The job's own reads only this repository and public ones.
    default: ${{ github.token }}
  sha256:
    description: The checksum that the client must have. By default, the one that the registry states.

# Inputs reach the scripts only through env, so the shell never reads them as code.
runs:
  using: composite
  steps:
    - name: Download the client
      shell: bash
      env:
        FRONTDESK_URL: ${{ inputs.url }}
        INPUT_SHA256: ${{ inputs.sha256 }}
      run: |
        case "$FRONTDESK_URL" in
          https://* | http://127.0.0.1:* | http://localhost:*) ;;
          *) [ -n "$INPUT_SHA256" ] || { echo 'error: Give an https URL, or pin the client with sha256.' >&2; exit 1; } ;;
        esac
        download() {
          curl --fail --silent --show-error --globoff --retry 3 --max-time 120 \
            ${FRONTDESK_CA_FILE:+--cacert "$FRONTDESK_CA_FILE"} \
            ${FRONTDESK_CERT_FILE:+--cert "$FRONTDESK_CERT_FILE" --key "$FRONTDESK_KEY_FILE"} \
            --url "${FRONTDESK_URL%/}/downloads/$1" --output "$2"
        }
        folder=$(mktemp -d "$RUNNER_TEMP/frontdesk.XXXXXX")
        download frontdesk.mjs "$folder/client"
        [ -n "$INPUT_SHA256" ] || download frontdesk.mjs.sha256 "$folder/checksum"
        expected=${INPUT_SHA256:-$(cat "$folder/checksum")}
        # Node, because not every runner has sha256sum.
        actual=$(node -p 'crypto.createHash("sha256").update(fs.readFileSync(0)).digest("hex")' <"$folder/client")
        [ "$actual" = "${expected%% *}" ] || { echo "error: The client's checksum is $actual, not the expected one." >&2; exit 1; }
        mv "$folder/client" "$RUNNER_TEMP/frontdesk.mjs"

    - name: Check or publish
      shell: bash
      env:
        FRONTDESK_URL: ${{ inputs.url }}
        INPUT_FILE: ${{ inputs.file }}
        INPUT_MODE: ${{ inputs.mode }}
        INPUT_ORG_ID: ${{ inputs.org-id }}
        INPUT_HOSTS: ${{ inputs.hosts }}
        INPUT_VISIBILITY: ${{ inputs.visibility }}
        INPUT_FAIL_ON_BREAKING: ${{ inputs.fail-on-breaking }}
        INPUT_ALLOW_BREAKING: ${{ inputs.allow-breaking }}
        INPUT_FILES: ${{ inputs.files }}
        INPUT_FETCH_SOURCES: ${{ inputs.fetch-sources }}
        GITHUB_TOKEN: ${{ inputs.git-token }}
      run: |
        set -f -- "--mode=$INPUT_MODE" ${INPUT_ORG_ID:+"--org-id=$INPUT_ORG_ID"} ${INPUT_VISIBILITY:+"--visibility=$INPUT_VISIBILITY"}
        for host in $INPUT_HOSTS; do set -- "$@" "--host=$host"; done
        # Anything but "false" keeps the guard on, and only "true" lifts one.
        [ "${INPUT_FAIL_ON_BREAKING:-false}" = false ] || set -- "$@" --fail-on-breaking
        [ "$INPUT_ALLOW_BREAKING" != true ] || set -- "$@" --allow-breaking
        [ "$INPUT_FILES" != false ] || set -- "$@" --no-files
        [ "$INPUT_FETCH_SOURCES" != true ] || set -- "$@" --fetch-sources
        node "$RUNNER_TEMP/frontdesk.mjs" ci github "$@" -- "$INPUT_FILE"
