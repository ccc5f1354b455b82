import { configureStore, createSlice } from "@reduxjs/toolkit";
import { createApi } from "@reduxjs/toolkit/query";
import { User } from "./user.adt.js";

const users = createSlice({
  name: "users",
  initialState: [],
  reducers: { received: (state, { payload }) => [...state, payload] },
});

/** The store's default middleware reports what is not serialisable to `console.error`. */
export function keep(bytes) {
  const store = configureStore({ reducer: users.reducer });
  store.dispatch(users.actions.received(User.decode(bytes)));
  return store.getState();
}

/** RTK Query takes any Standard Schema for a response. */
export function query(response) {
  const api = createApi({
    baseQuery: () => ({ data: response }),
    catchSchemaFailure: ({ issues }) => ({ issues }),
    endpoints: (build) => ({ user: build.query({ query: () => "", responseSchema: User }) }),
  });
  const store = configureStore({
    reducer: { [api.reducerPath]: api.reducer },
    middleware: (defaults) => defaults().concat(api.middleware),
  });
  return store.dispatch(api.endpoints.user.initiate());
}
