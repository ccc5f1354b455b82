module.exports = {
  preset: "ts-jest",
  transform: { "\\.(adt|proto)$": "adtproto/jest" },
};
