import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { User } from "./user.adt.js";

const { router, procedure } = initTRPC.create();
const app = router({
  greet: procedure.input(User).mutation(({ input }) => `Hello, ${input.name}`),
});

/** The status and the body of the reply to a request with this input. */
export async function greet(input) {
  const req = new Request("http://localhost/greet", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(input),
  });
  const response = await fetchRequestHandler({ endpoint: "", router: app, req });
  return { status: response.status, ...(await response.json()) };
}
