import { type Fault, isAsset, referenceOf } from '#manifest';
import { examineField, fieldsOfDomain, fieldsOfEntry, type Flaw, rankOf, scanEntry, type Severity } from '#scan';
import { firstFaults, type LoadedWithFiles } from '../../shared/bundle/with-files.js';
import { ManifestPositions } from './manifest-positions.js';

interface Warning {
  severity: Severity;
  fault: Fault;
}

/** What a scan would find in a local manifest and files, most severe first. */
export function scanWarnings(loaded: LoadedWithFiles): Fault[] {
  const all = [...inManifest(loaded), ...inFiles(loaded)];
  return firstFaults(all.toSorted((a, b) => rankOf(a.severity) - rankOf(b.severity)).map(({ fault }) => fault));
}

function inManifest({ declared, file, source }: LoadedWithFiles): Warning[] {
  const glossary = declared.glossary ?? [];
  const fields = [...fieldsOfDomain(declared), ...declared.entries.flatMap(fieldsOfEntry)];
  const flawed = fields
    .map((field) => ({ field, hits: examineField(field, glossary) }))
    .filter(({ hits }) => hits.length > 0);
  if (flawed.length === 0) return [];

  const positions = new ManifestPositions(source);
  const distinct = new Map(flawed.map((each) => [`${each.field.key} ${each.field.text}`, each]));
  return [...distinct.values()].flatMap(({ field, hits }) =>
    hits.flatMap((hit) =>
      positions.of(field, hit).map((place) => ({ severity: hit.severity, fault: faultOf({ ...hit, ...place }, file) })),
    ),
  );
}

function inFiles({ declared, gathered }: LoadedWithFiles): Warning[] {
  return declared.entries.filter(isAsset).flatMap((entry) => {
    const files = gathered.files.get(referenceOf(entry)) ?? [];
    const flaws = scanEntry(
      entry,
      files.map(({ hosted, picked }) => ({ ...hosted, bytes: picked.bytes })),
      declared.glossary,
    );
    return files.flatMap(({ hosted, picked, picker }) =>
      flaws.get(hosted.path)!.map((flaw) => {
        const fault = faultOf(flaw, picker.name(picked.path));
        if (!picker.repository.isFetched) return { severity: flaw.severity, fault };
        const message = `In the fetched ${fault.file}:${fault.line}:${fault.column}: ${fault.message}`;
        return { severity: flaw.severity, fault: picker.reporter.fault('warning', { ...fault, message }) };
      }),
    );
  });
}

function faultOf({ rule, line, column, description, suggestion }: Omit<Flaw, 'context'>, file: string): Fault {
  const code = `scan_${rule.replaceAll('-', '_')}`;
  return { severity: 'warning', code, file, line, column, message: description, fix: suggestion };
}
