// Node reads NODE_EXTRA_CA_CERTS at every start, which takes longer than most commands do, and the tests start Node
// thousands of times. Only npm needs those certificates, and tests/helpers/package.js gives them back to it.
const { NODE_EXTRA_CA_CERTS: certificates = "" } = process.env;

export default {
  files: ["tests/**/*.test.js"],
  timeout: "5m",
  workerThreads: false,
  environmentVariables: { NODE_EXTRA_CA_CERTS: "", TRUELAYOUT_NPM_CA_CERTS: certificates },
};
