module.exports = { preset: "adtproto/jest" };
