/** The google/protobuf files by name. The build takes them from protoc's package. */
export declare const TEXTS: ReadonlyMap<string, string>;
