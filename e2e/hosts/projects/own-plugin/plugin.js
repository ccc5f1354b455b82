import { checkHostVersion, isSchema, SCHEMA_FILTER, Session } from "adtproto/plugin";

const ESBUILD = { name: "esbuild", lowest: "0.21.0", below: "0.29.0" };
const toMessage = ({ text }) => ({ text });

export default (options) => ({
  name: "schemas",
  setup(build) {
    checkHostVersion(ESBUILD, build.esbuild.version);
    const session = new Session(options, build.initialOptions.absWorkingDir);
    const ids = new Set();

    build.onStart(() => {
      ids.clear();
      return { warnings: session.writeDeclarations().map(toMessage) };
    });

    build.onLoad({ filter: SCHEMA_FILTER }, ({ path, suffix }) => {
      const id = path + suffix;
      if (!isSchema(id)) return undefined;
      ids.add(id);
      const loaded = session.load(id, { inlineSourceMap: true });
      return {
        contents: loaded.code ?? "",
        errors: loaded.errors.map(toMessage),
        warnings: loaded.warnings.map(toMessage),
        watchFiles: [...loaded.dependencies, ...loaded.missingDependencies],
      };
    });

    build.onEnd(({ errors }) => {
      if (errors.length > 0) return undefined;
      return { errors: session.emit(ids, build.initialOptions.outdir).map(toMessage) };
    });
  },
});
