import { loadProtoConverter } from "@adtproto/compiler/internal";
import { FileHost, realPath } from "@adtproto/project/internal";
import type { Conversion, ConversionRequest } from "./conversion.ts";

export async function convertProto({
  file,
  output,
  config,
}: ConversionRequest): Promise<Conversion> {
  const { ProtoConverter } = await loadProtoConverter();
  const host = new FileHost(config);
  return host.snapshot(() => new ProtoConverter(host).convert(file, output && realPath(output)));
}
