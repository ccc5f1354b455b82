import { type Account, type Cents, Journal } from "./ledger.adt";

function balances({ entries }: Journal): Map<Account, Cents> {
  const totals = new Map<Account, Cents>();
  const add = (account: Account, amount: Cents): void => {
    totals.set(account, (totals.get(account) ?? 0n) + amount);
  };
  for (const entry of entries) {
    if (entry.type === "Opened") add(entry.value, 0n);
    if (entry.type === "Transfer") {
      add(entry.from, -entry.amount);
      add(entry.to, entry.amount);
    }
  }
  return totals;
}

const stored = Journal.encode({
  entries: [
    { type: "Opened", day: 1, value: "cash" },
    { type: "Opened", day: 1, value: "rent" },
    { type: "Transfer", day: 2, from: "cash", to: "rent", amount: 85_000n, note: "January" },
    { type: "Audited", day: 31 },
  ],
});

const summary = [...balances(Journal.decode(stored))].map(([name, cents]) => `${name} ${cents}`);
console.log(`A journal of ${stored.length} bytes leaves ${summary.join(", ")}.`);
