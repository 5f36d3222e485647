import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';
import type { Build } from '../build.js';

const REGISTRY = 'frontdesk/dist/apps/registry/src';

/** What a program may import: the package, the registry, each library, and each folder that `exports` names. */
export function entryPointsOf(build: Build): string[] {
  const { exports } = JSON.parse(readFileSync(join(build, 'package.json'), 'utf8'));
  const folders = Object.keys(exports).filter((path) => path.startsWith('./dist/') && !path.includes('*'));
  const libraries = readdirSync(join(build, 'dist/libs')).map((name) => `./dist/libs/${name}/src`);
  return ['frontdesk', REGISTRY, ...[...libraries, ...folders].map((path) => `frontdesk${path.slice(1)}`)];
}

/** Reads the declarations that a build has for these entry points. One that it cannot resolve has none. */
export function readDeclarations(build: Build, entryPoints: string[]) {
  const files = new Map(entryPoints.map((entryPoint) => [entryPoint, declarationFile(build, entryPoint)]));
  const options = { module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [], strict: true };
  const program = ts.createProgram([...files.values()].filter(Boolean), options);
  const checker = program.getTypeChecker();

  function exportsOf(entryPoint: string): [name: string, symbol: ts.Symbol][] {
    const source = program.getSourceFile(files.get(entryPoint)!);
    const symbols = source ? checker.getExportsOfModule(checker.getSymbolAtLocation(source)!) : [];
    return symbols.map((each) => [
      each.name,
      each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each,
    ]);
  }

  /** The public members of a class, and theirs if they are objects of our own classes too: `drafts.list`. */
  function membersOf(type: ts.Type, path: string, parents: ts.Type[] = []): string[] {
    if (!type.symbol?.declarations?.some(isOwnClass) || parents.includes(type)) return [];
    return type
      .getProperties()
      .filter(isPublic)
      .flatMap((member) => {
        const name = `${path}.${member.name}`;
        return [name, ...membersOf(checker.getTypeOfSymbol(member), name, [...parents, type])];
      });
  }

  const isOwnClass = (node: ts.Node) =>
    ts.isClassDeclaration(node) && node.getSourceFile().fileName.startsWith(join(build, 'dist'));

  /** A class is a value and a type, and its static members lead through `prototype` to those of its objects. */
  const namesOf = ([name, symbol]: [string, ts.Symbol]) => [
    ...(symbol.flags & ts.SymbolFlags.Type ? [`type ${name}`] : []),
    ...(symbol.flags & ts.SymbolFlags.Value ? [name, ...membersOf(checker.getTypeOfSymbol(symbol), name)] : []),
  ];

  /** The values that `code` has in an exported class or interface, such as `FrontdeskError` and `Fault`. */
  function codesOf([name, symbol]: [string, ts.Symbol]): string[] {
    const code = checker.getDeclaredTypeOfSymbol(symbol).getProperty('code');
    const type = code && checker.getTypeOfSymbol(code);
    return type?.isUnion() ? type.types.flatMap((each) => (each.isStringLiteral() ? `${name} ${each.value}` : [])) : [];
  }

  return {
    exports: entryPoints.flatMap((from) =>
      exportsOf(from)
        .flatMap(namesOf)
        .map((name) => `${name} from ${from}`),
    ),
    errorCodes: entryPoints.flatMap(exportsOf).flatMap(codesOf),
  };
}

function declarationFile(build: Build, entryPoint: string): string {
  try {
    return createRequire(join(build, 'package.json')).resolve(entryPoint).replace(/\.js$/, '.d.ts');
  } catch {
    return '';
  }
}

function isPublic({ name, valueDeclaration: declaration }: ts.Symbol): boolean {
  if (declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier)
    return false;
  return !/^(?:#|__@)/.test(name);
}
