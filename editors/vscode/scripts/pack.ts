// Writes the .vsix: a zip of the manifest's `files`, with two lists in XML. vsce does the same, but
// its sign-in and publishing libraries would come with every install from git.

import { readFileSync, writeFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import { zipSync } from "fflate";
import { noticesOf } from "./notices.ts";

interface Manifest {
  readonly name: string;
  readonly displayName: string;
  readonly version: string;
  readonly description: string;
  readonly publisher: string;
  readonly categories: string[];
  readonly extensionKind: string[];
  readonly engines: { readonly vscode: string };
  readonly main: string;
  readonly files: string[];
}

const CONTENT_TYPES = {
  ".cjs": "application/javascript",
  ".json": "application/json",
  ".md": "text/markdown",
  ".txt": "text/plain",
  ".vsixmanifest": "text/xml",
};

const read = (path: string): Buffer => readFileSync(new URL(`../../${path}`, import.meta.url));

/** A tag for templates, which escapes what is put in. */
function xml(parts: TemplateStringsArray, ...values: string[]): string {
  const escaped = values.map((text) =>
    text.replace(/[<>&"]/g, (each) => `&#${each.charCodeAt(0)};`),
  );
  return String.raw(parts, ...escaped);
}

const manifest: Manifest = JSON.parse(`${read("package.json")}`);
const files = ["package.json", ...manifest.files];
const untyped = files.find((file) => !(extname(file) in CONTENT_TYPES));
if (untyped) throw new Error(`${untyped} needs a content type`);

const description = xml`<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description xml:space="preserve">${manifest.description}</Description>
    <Categories>${manifest.categories.join()}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="${manifest.extensionKind.join()}"/>
    </Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
  </Assets>
</PackageManifest>
`;

const defaults = Object.entries(CONTENT_TYPES).map(
  ([extension, type]) => xml`<Default Extension="${extension}" ContentType="${type}"/>`,
);
const contentTypes = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${defaults.join("")}</Types>
`;

const archive = zipSync({
  "extension.vsixmanifest": Buffer.from(description),
  "[Content_Types].xml": Buffer.from(contentTypes),
  "extension/LICENSE.txt": read("../../LICENSE"),
  "extension/NOTICE.txt": Buffer.from(noticesOf(`${read(manifest.main)}`)),
  ...Object.fromEntries(files.map((file) => [`extension/${file}`, read(file)])),
});
const target = resolve(process.argv[2] ?? "dist/adtproto.vsix");
writeFileSync(target, archive);
console.log(target);
