/** Prints the totals on one line, and under CI fails a run that skipped anything. */
export default class TallyReporter {
  onTestRunEnd(modules) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    const count = (state) => tests.filter((test) => test.result().state === state).length;
    console.log(
      `${count("passed")} passed, ${count("failed")} failed, ${count("skipped")} skipped`,
    );
    if (process.env.CI && count("skipped") > 0) {
      console.error("Under CI, a skipped test is a failure.");
      process.exitCode = 1;
    }
  }
}
