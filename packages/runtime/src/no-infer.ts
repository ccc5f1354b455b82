/** As the `NoInfer` that TypeScript has had since 5.4, for the versions before. */
export type NoInfer<Type> = [Type][Type extends unknown ? 0 : never];
