schema: schema.graphql
documents: examples/client/*.graphql
generates:
  examples/client/generated/graphql.ts:
    plugins: [typescript-operations, typed-document-node]
    config:
      useTypeImports: true
      strictScalars: true
      scalars: { BigInt: string, Date: string, DateTime: string, Decimal: string, UUID: string }
